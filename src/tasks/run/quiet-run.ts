// A run with nothing new would write the files that are there, and say what the last one said. So it only says that.
import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { type FileChange, digestOf } from '../../files/file-change'
import type { Problem } from '../../model/fusion-error'
import type { Rest } from '../../store/state'
import type { Outlook } from './outlook'

export interface QuietRun {
  /** Of the result files in the workspace, by the names that `--json` gives them. */
  readonly paths: Readonly<Record<string, string>>
  /** By path. */
  readonly digests: Readonly<Record<string, string>>
  readonly outlook: Outlook
  /** Those that came after the files were read. */
  readonly warnings: readonly Problem[]
}

export function quietRunAfter(
  files: Readonly<Record<string, FileChange>>,
  paths: QuietRun['paths'],
  outlook: Outlook,
  warnings: readonly Problem[],
): QuietRun {
  const digests = Object.entries(files).map(([name, { content }]) => [paths[name], digestOf(content ?? '')])
  return { paths, digests: Object.fromEntries(digests) as QuietRun['digests'], outlook, warnings }
}

/** Nothing if a result file has been changed or removed since. */
export function quietRunIn(directory: string, rest: Rest | undefined): QuietRun | undefined {
  const quietRun = rest?.quietRun as QuietRun | undefined
  const isIntact = ([name, digest]: [string, string]) =>
    existsSync(resolve(directory, name)) && digestOf(readFileSync(resolve(directory, name))) === digest
  return quietRun && Object.entries(quietRun.digests).every(isIntact) ? quietRun : undefined
}
