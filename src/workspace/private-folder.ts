import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { errorFromProblems, messageOf } from '../model/fusion-error'

/** For personal data: closed to other users, and ignored by git. A folder that the user made is left as it is. */
export function makePrivateFolder(path: string): void {
  try {
    const isNew = !existsSync(path)
    mkdirSync(path, { recursive: true, mode: 0o700 })
    if (isNew) writeFileSync(join(path, '.gitignore'), '*\n')
  } catch (error) {
    throw errorFromProblems('bad-input', [
      { file: path, message: `This folder cannot be made. ${messageOf(error)}` },
    ])
  }
}
