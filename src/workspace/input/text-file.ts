import { readFileSync } from 'node:fs'
import iconv from 'iconv-lite'
import { type FusionError, errorFromProblems, messageOf } from '../../model/fusion-error'

/** `shown` is how messages name it: as the user wrote it. */
export interface InputFile {
  readonly path: string
  readonly shown: string
}

const READ_FAILURES = new Map([
  ['ENOENT', 'There is no such file.'],
  ['EISDIR', 'This is a folder, not a file.'],
  ['EACCES', 'You may not read this file.'],
])

export function fileError(file: InputFile, message: string, row?: number): FusionError {
  return errorFromProblems('bad-input', [{ file: file.shown, row, message }])
}

export function readText(file: InputFile): string {
  try {
    return decode(readFileSync(file.path))
  } catch (error) {
    throw fileError(file, READ_FAILURES.get((error as { code?: string }).code ?? '') ?? messageOf(error))
  }
}

/** A byte order mark decides; else UTF-8 if it is valid, else Windows-1252, as Excel saves it. */
function decode(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex')
  if (mark === 'fffe' || mark === 'feff') return iconv.decode(bytes, 'utf-16')

  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return iconv.decode(bytes, 'windows-1252')
  }
}
