// Reads a file of any format as a table. Its content tells the format, since a file's name often lies.
import { didYouMean } from '../values/nearest'
import { readDelimited } from './delimited'
import { foldName } from './header'
import { readJsonTable } from './json-table'
import type { Table } from './rows'
import { type InputFile, fileError, readBytes, textIn } from './text-file'
import { readWorkbookTable } from './workbook'

export interface Wanted {
  /** The header is the row that names these. If it lacks one, `columnAt` says so, and the rows may be missing. */
  readonly required: readonly string[]
  readonly sheet?: string
}

const ZIP_START = '504b0304'
const OTHER_FORMATS = new Map([
  ['d0cf11e0', 'an old .xls workbook, or one with a password'],
  ['1f8b08', 'packed with gzip'],
  ['25504446', 'a PDF'],
])
const JSON_NAME = /\.(json|jsonl|ndjson)$/i
const JSON_START = /^\s*(\{\s*["}]|\[\s*[{\]])/
const MARKUP_START = /^\s*<(\?xml|!doctype|html|table)/i
const MOST_COLUMNS_SHOWN = 40

export function readTable(file: InputFile, wanted: Wanted): Table {
  return tableIn(file, readBytes(file), wanted)
}

export function tableIn(file: InputFile, bytes: Buffer, { required, sheet }: Wanted): Table {
  const start = bytes.toString('hex', 0, 4)
  if (start === ZIP_START) return readWorkbookTable(file, bytes, required, sheet)

  const unreadable = (format: string) =>
    fileError(file, `This file is ${format}. Save it as CSV, or as .xlsx without a password.`)
  for (const [signature, format] of OTHER_FORMATS) {
    if (start.startsWith(signature)) throw unreadable(format)
  }

  const text = textIn(file, bytes)
  if (MARKUP_START.test(text)) throw unreadable('HTML or XML')
  return JSON_NAME.test(file.path) || JSON_START.test(text)
    ? readJsonTable(file, text, required)
    : readDelimited(file, text, required)
}

/** The column of this name, in any case, or -1. */
export function findColumn({ file, columns }: Table, name: string): number {
  if (columns.includes(name)) return columns.indexOf(name)

  const [only, other] = columns.filter((column) => foldName(column) === foldName(name))
  if (other) throw fileError(file, `Both "${only}" and "${other}" could be the column "${name}". Rename one.`)
  return only ? columns.indexOf(only) : -1
}

/** `remedy` says what to do if the column is not there. */
export function columnAt(table: Table, name: string, remedy: string): number {
  const at = findColumn(table, name)
  if (at >= 0) return at

  const known = table.columns.filter(Boolean).map((column) => column.slice(0, 80))
  const shown = known.slice(0, MOST_COLUMNS_SHOWN).map((column) => JSON.stringify(column))
  if (known.length > shown.length) shown.push('and more')
  throw fileError(
    table.file,
    `There is no column "${name}".${didYouMean(name, known)} The file has ${shown.join(', ')}. ${remedy}`,
  )
}
