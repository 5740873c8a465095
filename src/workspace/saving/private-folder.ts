// Folders for personal data: closed to other users and ignored by git, at whatever moment a command is killed.
import { existsSync, mkdirSync, renameSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { errorFromProblems, messageOf } from '../../model/fusion-error'
import { abandonedDraftsIn, makeDrafts, ownDraftsName, removeDrafts } from './drafts'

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
