import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import iconv from 'iconv-lite'
import { FusionError, errorFromProblems, messageOf } from '../model/fusion-error'
import { placeOfOtherCodePage } from '../values/damage'
import { LIMITS, PAST_LIMIT } from './limits'

/** `shown` is how messages name it: as the user wrote it. */
export interface InputFile {
  readonly path: string
  readonly shown: string
  /** Its code page, for when it is not Unicode. By default, Windows-1252. */
  readonly encoding?: string
  /** What it will hold, if it is read before it is saved. */
  readonly unsaved?: Buffer
}

const CHUNK_BYTES = 64 * 1024

const ENCODINGS = ['ascii', 'utf-8', 'utf-16', 'utf-16-le', 'utf-16-be', 'utf-32', 'cp1252']
const NOT_WESTERN =
  'This row is not in Windows-1252, and the file is not all UTF-8, so names would be garbled. Export it as UTF-8. ' +
  'Or name its code page in the file\'s entry, as in "encoding": "windows-1250", or to init with --encoding.'

const READ_FAILURES = new Map([
  ['ENOENT', 'There is no such file.'],
  ['EISDIR', 'This is a folder, not a file.'],
  ['EACCES', 'You may not read this file.'],
  ['EBUSY', 'Another program holds this file. Close it there.'],
])

export function fileError(file: InputFile, message: string, row?: number): FusionError {
  return errorFromProblems('bad-input', [{ file: file.shown, row, message }])
}

export function readText(file: InputFile): string {
  return textIn(file, readBytes(file))
}

/** Every line of the result ends in `\n` alone. */
export function textIn(file: InputFile, bytes: Buffer): string {
  const { chardet } = require('jschardet') as typeof import('jschardet')
  const found =
    chardet.detect(bytes, { maxBytes: bytes.length || 1, includeEncodings: ENCODINGS }).encoding ?? 'utf-8'
  // iconv judges the byte order better.
  const unicode = /^utf-\d+/i.exec(found)?.[0]
  const decoded = iconv.decode(bytes, unicode ?? file.encoding ?? found)
  // DOS tools end a file with Ctrl-Z.
  const text = (decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded).replace(/\r\n?/g, '\n')

  const garbledAt = unicode || file.encoding ? -1 : placeOfOtherCodePage(text)
  if (garbledAt >= 0) throw fileError(file, NOT_WESTERN, lineAt(text, garbledAt))
  return text
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

export function readBytes(file: InputFile): Buffer {
  if (file.unsaved) {
    if (file.unsaved.length > LIMITS.fileBytes) throw fileError(file, PAST_LIMIT.fileBytes)
    return file.unsaved
  }

  let descriptor: number | undefined
  try {
    descriptor = openSync(file.path, 'r')
    return readWithinLimit(file, descriptor)
  } catch (error) {
    if (error instanceof FusionError) throw error
    throw fileError(file, READ_FAILURES.get((error as { code?: string }).code ?? '') ?? messageOf(error))
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

/** A pipe has no size until it ends, so the bytes are counted too. */
function readWithinLimit(file: InputFile, descriptor: number): Buffer {
  const { size } = fstatSync(descriptor)
  const chunks: Buffer[] = []
  let total = 0

  while (Math.max(size, total) <= LIMITS.fileBytes) {
    const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES))
    const length = readSync(descriptor, chunk)
    if (length === 0) return Buffer.concat(chunks)

    chunks.push(chunk.subarray(0, length))
    total += length
  }
  throw fileError(file, PAST_LIMIT.fileBytes)
}
