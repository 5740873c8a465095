// CSV and its kin. The separator is the one under which the header names the columns that we need.
import { CsvError, type Options, parse } from 'csv-parse/sync'
import { countNamed, findHeader, tableUnder } from './header'
import { LIMITS, PAST_LIMIT } from './limits'
import { RowCollector, type Table, type TableRow, cleanCell, filledCells } from './rows'
import { type InputFile, fileError } from './text-file'

/** The top of the file, as one separator splits it. */
interface Reading {
  readonly separator: string
  readonly top: readonly TableRow[]
  readonly header: TableRow | undefined
  /** How many of the required columns the header names. */
  readonly named: number
}

const SEPARATORS = [',', ';', '\t', '|']
/** Excel's own first line. Saved again, it can gain quotes and empty cells. */
const SEPARATOR_LINE = /^"?sep=([^\n"])"?[,;\t ]*(?=\n|$)/i
const LOOK_AHEAD_CHARACTERS = 256 * 1024

export function readDelimited(file: InputFile, written: string, required: readonly string[]): Table {
  assertLinesWithinLimits(file, written)
  const declared = SEPARATOR_LINE.exec(written)
  const text = written.slice(declared?.[0].length ?? 0)

  const readings = (declared?.[1] ? [declared[1]] : SEPARATORS).map((one) => readingWith(one, text, required))
  const { separator, top, header, named } = readings.reduce((best, next) =>
    isBetter(next, best) ? next : best,
  )
  const shape = { required, isSheet: false }
  if (header && named < required.length) return tableUnder(file, header, [], shape)

  const firstLine = header?.line ?? 1
  const rows = rowsFrom(file, text, separator, firstLine)
  const table = tableUnder(file, rows[0], [...top.filter(({ line }) => line < firstLine), ...rows], shape)
  return { ...table, layout: { separator, headerLine: firstLine } }
}

function readingWith(separator: string, text: string, required: readonly string[]): Reading {
  const top = topRows(text, separator)
  const header = findHeader(top, required)
  return { separator, top, header, named: countNamed(header?.cells ?? [], required) }
}

/** A header that names more of the columns wins, then one that stands higher, then a wider one. */
function isBetter(one: Reading, other: Reading): boolean {
  if (!one.header || !other.header) return Boolean(one.header)
  if (one.named !== other.named) return one.named > other.named
  if (one.named > 0 && one.header.line !== other.header.line) return one.header.line < other.header.line
  return filledCells(one.header).length > filledCells(other.header).length
}

/** Before any parsing, so that a file of one endless line is refused at once. */
function assertLinesWithinLimits(file: InputFile, text: string): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start)
    const end = found < 0 ? text.length : found
    if (end - start > LIMITS.rowLength) throw fileError(file, PAST_LIMIT.rowLength, line)
    if (line > LIMITS.rows) throw fileError(file, PAST_LIMIT.rows)
    start = end + 1
  }
}

/** A lenient first look: a title need not be valid CSV, and the separator may be the wrong one. */
function topRows(text: string, separator: string): TableRow[] {
  const rows: TableRow[] = []
  const options = { delimiter: separator, relax_quotes: true, to_line: 4 * LIMITS.rowsAboveHeader }
  try {
    eachRow(text.slice(0, LOOK_AHEAD_CHARACTERS), options, (row) => {
      if (row.cells.some(Boolean)) rows.push(row)
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
  }
  return rows
}

function rowsFrom(file: InputFile, text: string, separator: string, firstLine: number): TableRow[] {
  let start = 0
  for (let line = 1; line < firstLine; line++) start = text.indexOf('\n', start) + 1

  const collector = new RowCollector(file)
  let nextLine = firstLine
  try {
    eachRow(text.slice(start), { delimiter: separator }, ({ cells }, lastLine) => {
      collector.add({ line: nextLine, cells })
      nextLine = firstLine + lastLine
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw fileError(file, describe(error), nextLine)
  }
  return collector.rows
}

function eachRow(text: string, options: Options, take: (row: TableRow, lastLine: number) => void): void {
  let lastLine = 0
  parse(text, {
    ...options,
    record_delimiter: '\n',
    trim: true,
    relax_column_count: true,
    max_record_size: LIMITS.rowLength,
    on_record(cells: string[], { lines }) {
      take({ line: lastLine + 1, cells: cells.map(cleanCell) }, lines)
      lastLine = lines
      return null
    },
  })
}

function describe({ code }: CsvError): string {
  if (code === 'CSV_MAX_RECORD_SIZE') return `${PAST_LIMIT.rowLength} Or a double quote is never closed.`

  const problem =
    code === 'CSV_QUOTE_NOT_CLOSED'
      ? 'A double quote is never closed.'
      : 'A double quote stands inside a value.'
  return `${problem} Put quotes around the whole value, and double each one inside it.`
}
