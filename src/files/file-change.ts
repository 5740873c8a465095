// What a command wants written. Nothing is, until all of its changes go to `saveFiles` together.
import { createHash } from 'node:crypto'
import { resolve } from 'node:path'
import { inChunks } from '../values/order'
import type { InputFile } from './text-file'

export interface FileChange extends InputFile {
  /** Without any, the file is removed. */
  readonly content: string | Buffer | undefined
  /** For personal data: a new file is closed to other users. One that exists keeps its mode. */
  readonly isPrivate?: boolean
  /** People edit it, so a save that is finished late must not undo what they wrote meanwhile. */
  readonly isUsers?: boolean
}

export function privateFile(folder: string, name: string, content: FileChange['content']): FileChange {
  return { path: resolve(folder, name), shown: name, content, isPrivate: true }
}

/** As bytes, so that no size of file needs one huge string. */
export function jsonLines(rows: readonly unknown[]): Buffer {
  const linesOf = (some: readonly unknown[]) => some.map((row) => `${JSON.stringify(row)}\n`).join('')
  return Buffer.concat(inChunks(rows, 100).map((some) => Buffer.from(linesOf(some))))
}

export function digestOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex')
}
