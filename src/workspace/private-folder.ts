// Folders for personal data: closed to other users and ignored by git, at whatever moment a command is killed.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { errorFromProblems, messageOf } from '../model/fusion-error'
import { isAnotherRunningProcess, ownMark } from './process-mark'

const DRAFTS_PREFIX = '.fusion-unfinished.'

/** It appears in one step, with its .gitignore. A folder that the user made is left as it is. */
export function makePrivateFolder(path: string): void {
  try {
    if (!existsSync(path)) createWhole(resolve(path))
    removeAbandonedDrafts(path)
  } catch (error) {
    throw errorFromProblems('bad-input', [
      { file: path, message: `This folder cannot be made. ${messageOf(error)}` },
    ])
  }
}

/**
 * `write` fills a private folder, and gives its files' paths by name. They move to `folder` once all are
 * written. What a killed command leaves is thus in one place, which the next command knows for its own.
 */
export function writeThroughDrafts(
  folder: string,
  write: (drafts: string) => Record<string, string>,
): Record<string, string> {
  return withDrafts(folder, (drafts) => {
    const moved = Object.entries(write(drafts)).map(([name, draft]): [string, string] => {
      const path = join(folder, basename(draft))
      renameSync(draft, path)
      return [name, path]
    })
    return Object.fromEntries(moved)
  })
}

function createWhole(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  try {
    withDrafts(dirname(path), (drafts) => renameSync(drafts, path))
  } catch (error) {
    // Another command may have made it meanwhile.
    if (!existsSync(path)) throw error
  }
}

function withDrafts<Result>(parent: string, work: (drafts: string) => Result): Result {
  removeAbandonedDrafts(parent)
  const drafts = join(parent, DRAFTS_PREFIX + ownMark())
  mkdirSync(drafts, { mode: 0o700 })

  try {
    writeFileSync(join(drafts, '.gitignore'), '*\n')
    return work(drafts)
  } finally {
    removeDrafts(drafts)
  }
}

function removeAbandonedDrafts(parent: string): void {
  for (const name of readdirSync(parent)) {
    if (name.startsWith(DRAFTS_PREFIX) && !isAnotherRunningProcess(name.slice(DRAFTS_PREFIX.length)))
      removeDrafts(join(parent, name))
  }
}

/** The .gitignore goes last. */
function removeDrafts(drafts: string): void {
  const names = existsSync(drafts) ? readdirSync(drafts) : []
  for (const name of names.filter((other) => other !== '.gitignore'))
    rmSync(join(drafts, name), { recursive: true, force: true })
  rmSync(drafts, { recursive: true, force: true })
}
