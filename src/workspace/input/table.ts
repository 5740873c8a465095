import { CsvError, parse } from 'csv-parse/sync'
import { didYouMean } from '../../values/nearest'
import { plural } from '../../values/text'
import { type InputFile, fileError, readText } from './text-file'

export interface TableRow {
  /** The line of the file on which it starts. */
  readonly line: number
  /** Trimmed, one for each column. */
  readonly cells: readonly string[]
}

export interface Table {
  readonly file: InputFile
  readonly columns: readonly string[]
  readonly rows: readonly TableRow[]
}

export function readTable(file: InputFile): Table {
  const [header, ...rows] = readRows(file).filter(({ cells }) => cells.some(Boolean))
  if (!header) throw fileError(file, 'The file is empty. Its first row must name the columns.')

  const columns = header.cells
  const repeated = columns.find((name, at) => name && columns.indexOf(name) < at)
  if (repeated) throw fileError(file, `Two columns are named "${repeated}". Rename one.`, header.line)

  for (const { cells, line } of rows) {
    if (cells.length !== columns.length) {
      const counts = `This row has ${plural(cells.length, 'cell')}, but the header has ${columns.length}.`
      throw fileError(file, `${counts} Put double quotes around a value that holds a comma.`, line)
    }
    const unnamed = cells.findIndex((cell, at) => cell && !columns[at])
    if (unnamed >= 0)
      throw fileError(file, `Column ${unnamed + 1} has a value here, but no name in the header.`, line)
  }
  return { file, columns, rows }
}

/** `remedy` says what to do if the column is not there. */
export function columnAt({ file, columns }: Table, name: string, remedy: string): number {
  const at = columns.indexOf(name)
  if (at >= 0) return at

  const known = columns.filter(Boolean).map((column) => `"${column}"`)
  throw fileError(
    file,
    `There is no column "${name}".${didYouMean(name, columns)} The file has ${known.join(', ')}. ${remedy}`,
  )
}

function readRows(file: InputFile): TableRow[] {
  const rows: TableRow[] = []
  let lastLine = 0

  try {
    parse(readText(file).replace(/\r\n?/g, '\n'), {
      trim: true,
      relax_column_count: true,
      on_record(cells: string[], { lines }) {
        rows.push({ line: lastLine + 1, cells: cells.map((cell) => cell.trim()) })
        lastLine = lines
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    const problem =
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? 'A double quote is never closed.'
        : 'A double quote stands inside a value.'
    throw fileError(
      file,
      `${problem} Put quotes around the whole value, and double each one inside it.`,
      lastLine + 1,
    )
  }
  return rows
}
