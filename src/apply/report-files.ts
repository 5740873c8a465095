// Reports hold personal data, so only their owner may read them, and none is ever seen half written.
import { randomUUID } from 'node:crypto'
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { FusionError, messageOf } from '../model/fusion-error'

export interface ReportFile {
  readonly path: string
  readonly pieces: Iterable<string>
}

/** Gives the folder's absolute path. */
export async function makeReportsFolder(): Promise<string> {
  const folder = resolve('reports')
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw cannotWrite(folder, error)
  })
  return folder
}

/** No file gets its name until all are written. */
export async function writeReportFiles(files: readonly ReportFile[], signal: AbortSignal): Promise<void> {
  const drafts = files.map((file) => ({ ...file, draft: `${file.path}.${randomUUID()}.tmp` }))

  try {
    for (const { draft, pieces } of drafts) await writeDurably(draft, pieces, signal)
    for (const { draft, path } of drafts) await rename(draft, path)
  } catch (error) {
    await Promise.allSettled(drafts.map(({ draft }) => rm(draft, { force: true })))
    signal.throwIfAborted()
    throw cannotWrite(files.map(({ path }) => path).join(' and '), error)
  }
}

async function writeDurably(path: string, pieces: Iterable<string>, signal: AbortSignal): Promise<void> {
  const file = await open(path, 'wx', 0o600)
  try {
    await writeFile(file, pieces, { signal })
    await file.sync()
  } finally {
    await file.close()
  }
}

function cannotWrite(what: string, error: unknown): FusionError {
  return new FusionError(
    'failed',
    `writeToDisk could not write ${what}: ${messageOf(error)}. Where there is no writable disk, leave it off and use sendReportTo.`,
  )
}
