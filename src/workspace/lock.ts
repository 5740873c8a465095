import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { FusionError } from '../model/fusion-error'
import { makePrivateFolder } from './private-folder'
import { STATE_FOLDER } from './state'

/** One command writes a workspace at a time. The lock names its process, so a killed one blocks nobody. */
export async function withWorkspaceLock<Result>(
  directory: string,
  work: () => Promise<Result>,
): Promise<Result> {
  makePrivateFolder(join(directory, STATE_FOLDER))
  const path = join(directory, STATE_FOLDER, 'lock')

  while (!tryToCreate(path)) {
    const holder = holderOf(path)
    if (isRunning(holder)) {
      throw new FusionError(
        'refused',
        `Another fusion command (process ${holder}) is writing this workspace. Let it finish. If that process is something else, delete ${STATE_FOLDER}/lock.`,
      )
    }
    rmSync(path, { force: true })
  }

  try {
    return await work()
  } finally {
    rmSync(path, { force: true })
  }
}

function tryToCreate(path: string): boolean {
  try {
    writeFileSync(path, String(process.pid), { flag: 'wx', mode: 0o600 })
    return true
  } catch (error) {
    if ((error as { code?: string }).code === 'EEXIST') return false
    throw error
  }
}

function holderOf(path: string): number {
  try {
    return Number(readFileSync(path, 'utf8'))
  } catch {
    return NaN
  }
}

function isRunning(pid: number): boolean {
  // In a container, each command can get the id that the killed one had.
  if (!(pid > 0) || pid === process.pid) return false
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as { code?: string }).code === 'EPERM'
  }
}
