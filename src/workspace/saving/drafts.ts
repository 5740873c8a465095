// Temporary folders beside the files that they are for. Each names its process, so a killed one's are known.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isAnotherRunningProcess, ownMark } from '../process-mark'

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
