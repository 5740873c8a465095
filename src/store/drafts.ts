// Temporary folders beside the files that they are for. Each names its process, so a killed one's are known.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { errorFromProblems, messageOf } from '../model/fusion-error'
import { isAnotherRunningProcess, ownMark } from './process-mark'

export function ownDraftsName(prefix: string): string {
  return prefix + ownMark()
}

/** Closed to other users and ignored by git before anything is put in it. */
export function makeDrafts(path: string): void {
  mkdirSync(path, { mode: 0o700 })
  writeFileSync(join(path, '.gitignore'), '*\n')
}

/** The names of those that no running command is using. */
export function abandonedDraftsIn(folder: string, prefix: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : []
  return names.filter(
    (name) => name.startsWith(prefix) && !isAnotherRunningProcess(name.slice(prefix.length)),
  )
}

/** The .gitignore goes last. */
export function removeDrafts(path: string): void {
  const names = existsSync(path) ? readdirSync(path) : []
  for (const name of names.filter((other) => other !== '.gitignore'))
    rmSync(join(path, name), { recursive: true, force: true })
  rmSync(path, { recursive: true, force: true })
}

// Folders for personal data: closed to other users and ignored by git, at whatever moment a command is killed.

const PREFIX = '.fusion-new-folder.'

/** It appears in one step, with its .gitignore. A folder that the user made is left as it is. */
export function makePrivateFolder(path: string): void {
  try {
    if (!existsSync(path)) createWhole(resolve(path))
  } catch (error) {
    throw errorFromProblems('bad-input', [
      { file: path, message: `This folder cannot be made. ${messageOf(error)}` },
    ])
  }
}

function createWhole(path: string): void {
  const parent = dirname(path)
  mkdirSync(parent, { recursive: true, mode: 0o700 })
  for (const name of abandonedDraftsIn(parent, PREFIX)) removeDrafts(join(parent, name))

  const draft = join(parent, ownDraftsName(PREFIX))
  try {
    makeDrafts(draft)
    renameSync(draft, path)
  } catch (error) {
    removeDrafts(draft)
    // Another command may have made it meanwhile.
    if (!existsSync(path)) throw error
  }
}
