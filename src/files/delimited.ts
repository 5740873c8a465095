// CSV and its kin.
import { CsvError, type Options, parse } from 'csv-parse/sync'
import Papa from 'papaparse'
import { countNamed, findHeader, tableUnder } from './header'
import { LIMITS, PAST_LIMIT } from './limits'
import { RowCollector, type Table, type TableRow, cleanCell } from './rows'
import { type InputFile, fileError } from './text-file'

/** A tie goes to the first, as `no;Name, Vorname` needs. */
const SEPARATORS = ['\t', '|', ';', ',']
/** Excel's own first line. Saved again, it can gain quotes and empty cells. */
const SEPARATOR_LINE = /^"?sep=([^\n"])"?[,;\t ]*(?=\n|$)/i
/** As an export writes `="007"`, to keep the zeros. It is no valid CSV without quotes of its own. */
const BARE_TEXT_FORMULA = /(?<=^|[\t|;,])=("[^"\n\t|;,]+")(?=$|[\t|;,])/gm
const LOOK_AHEAD_CHARACTERS = 256 * 1024
const STRAY_QUOTES =
  'A double quote here is closed only in a later row, whose person would be lost. Write the value out in place of a ditto mark.'

export function readDelimited(file: InputFile, written: string, required: readonly string[]): Table {
  assertLinesWithinLimits(file, written)
  const declared = SEPARATOR_LINE.exec(written)
  const text = written.slice(declared?.[0].length ?? 0).replace(BARE_TEXT_FORMULA, '$1')

  const separator = declared?.[1] ?? separatorOf(text, required)
  const top = topRows(text, separator)
  const header = findHeader(top, required)
  const shape = { required, isSheet: false }
  if (header && countNamed(header.cells, required) < required.length)
    return tableUnder(file, header, [], shape)

  const firstLine = header?.line ?? 1
  const rows = rowsFrom(file, text, separator, firstLine)
  const table = tableUnder(file, rows[0], [...top.filter(({ line }) => line < firstLine), ...rows], shape)
  return { ...table, layout: { separator, headerLine: firstLine } }
}

/** The one under which a row names the required columns. Where that tells nothing, the one that splits most evenly. */
function separatorOf(text: string, required: readonly string[]): string {
  const top = text.slice(0, LOOK_AHEAD_CHARACTERS).split('\n', 4 * LIMITS.rowsAboveHeader)
  const namesAll = (line: string, separator: string) =>
    countNamed(line.replaceAll('"', '').split(separator), required) === required.length
  const [only, other] = SEPARATORS.filter((separator) => top.some((line) => namesAll(line, separator)))
  if (only && !other) return only

  // Titles and footers mostly have no separator, and would count against the right one.
  const lines = top.filter((line) => SEPARATORS.some((separator) => line.includes(separator)))
  return Papa.parse(lines.join('\n'), { delimitersToGuess: SEPARATORS, skipEmptyLines: 'greedy', preview: 1 })
    .meta.delimiter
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
      const cells = row.cells.map(cleanCell)
      if (cells.some(Boolean)) rows.push({ ...row, cells })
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
      if (firstLine + lastLine > nextLine + 1 && swallowsRows(cells, separator))
        throw fileError(file, STRAY_QUOTES, nextLine)
      collector.add({ line: nextLine, cells: cells.map(cleanCell) })
      nextLine = firstLine + lastLine
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw fileError(file, describe(error), nextLine)
  }
  return collector.rows
}

/** Two lone quotes, such as ditto marks, make one value of all between them. Its lines then complete whole rows. */
function swallowsRows(cells: readonly string[], separator: string): boolean {
  return cells.some((cell, at) => {
    const widths = cell.split('\n').map((line) => line.split(separator).length)
    const whole = (line: number) =>
      line === 0 ? cells.length - at : line < widths.length - 1 ? cells.length : at + 1
    return cells.length > 2 && widths.length > 1 && widths.every((width, line) => width === whole(line))
  })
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
      take({ line: lastLine + 1, cells }, lines)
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
