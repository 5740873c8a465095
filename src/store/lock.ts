import { readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { FusionError } from '../model/fusion-error'
import { makePrivateFolder } from './drafts'
import { isAnotherRunningProcess, ownMark, processIdIn } from './process-mark'
import { cannotWrite, finishInterruptedSave } from './save-files'
import { STATE_FOLDER } from './state'

const CLAIM_PREFIX = 'lock-claim.'
const MOST_TRIES = 10
const LONGEST_PAUSE_MS = 50

/** One command writes a workspace at a time. The lock names its process, so a killed one blocks nobody. */
export async function withWorkspaceLock<Result>(
  directory: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const folder = join(directory, STATE_FOLDER)
  makePrivateFolder(folder)
  await takeLock(folder)

  try {
    finishInterruptedSave(directory)
    return await work()
  } finally {
    rmSync(join(folder, 'lock'), { force: true })
  }
}

/**
 * A claim is written first, and becomes the lock in one step. So no lock is ever half-written, and of two
 * commands that find a dead one's lock, only one replaces it: at least one sees the other's claim.
 */
async function takeLock(folder: string): Promise<void> {
  const mark = ownMark()
  const claim = join(folder, CLAIM_PREFIX + mark)
  const lock = join(folder, 'lock')

  for (let tries = 1; ; tries++) {
    writeClaim(claim, mark)
    const rival = rivalClaim(folder, mark)
    const holder = holderOf(lock)
    if (!rival && !holder) return renameSync(claim, lock)

    rmSync(claim, { force: true })
    if (holder || tries === MOST_TRIES) throw refusal(holder ?? rival ?? '')
    await sleep(Math.random() * LONGEST_PAUSE_MS)
  }
}

function writeClaim(claim: string, mark: string): void {
  try {
    writeFileSync(claim, mark, { mode: 0o600 })
  } catch (error) {
    rmSync(claim, { force: true })
    throw cannotWrite(`${STATE_FOLDER}/lock`, error, 'Nothing was changed.')
  }
}

/** Clears away the claims of killed commands. */
function rivalClaim(folder: string, own: string): string | undefined {
  for (const name of readdirSync(folder)) {
    const mark = name.slice(CLAIM_PREFIX.length)
    if (!name.startsWith(CLAIM_PREFIX) || mark === own) continue
    if (isAnotherRunningProcess(mark)) return mark
    rmSync(join(folder, name), { force: true })
  }
  return undefined
}

function holderOf(lock: string): string | undefined {
  try {
    const mark = readFileSync(lock, 'utf8').trim()
    return isAnotherRunningProcess(mark) ? mark : undefined
  } catch {
    return undefined
  }
}

function refusal(mark: string): FusionError {
  return new FusionError(
    'refused',
    `Another fusion command (process ${processIdIn(mark)}) is writing this workspace. Let it finish. If that process is something else, delete ${STATE_FOLDER}/lock.`,
  )
}
