// Finds the header among a grid's rows, and checks that the rows below fit it.
import { counted } from '../values/counts'
import { LIMITS, PAST_LIMIT } from './limits'
import { type Table, type TableRow, filledCells } from './rows'
import { type InputFile, fileError } from './text-file'

/** Names that differ only in case or spacing, as `Account Id` and `account_id`, name the same column. */
export function foldName(name: string): string {
  return name
    .normalize('NFC')
    .trim()
    .replace(/[\s_]+/g, ' ')
    .toLowerCase()
}

export function countNamed(cells: readonly string[], required: readonly string[]): number {
  const names = new Set(cells.map(foldName))
  return required.filter((name) => names.has(foldName(name))).length
}

/** The first row that names most of the required columns. If none names any, the first that is as full as a usual row. */
export function findHeader(rows: readonly TableRow[], required: readonly string[]): TableRow | undefined {
  const top = rows.slice(0, LIMITS.rowsAboveHeader + 1)
  const named = top.map(({ cells }) => countNamed(cells, required))
  if (named.some(Boolean)) return top[named.indexOf(Math.max(...named))]

  const counts = rows.slice(0, 4 * top.length).map((row) => filledCells(row).length)
  const widths = counts.filter((count) => 2 * count > Math.max(...counts)).sort((a, b) => a - b)
  const usual = widths[Math.floor(widths.length / 2)] ?? 0
  // A data frame writes its index in a first column with no name.
  const isFull = (row: TableRow) =>
    !isLabelled(row) && filledCells(row).length + Number(!row.cells[0] && row.cells.length > 2) >= usual
  return top.find(isFull) ?? top[0]
}

/** As in `Exported:` or `#TYPE`. */
function isLabelled(row: TableRow): boolean {
  return /^#TYPE |:$/.test(filledCells(row)[0] ?? '')
}

/** `isSheet`: a sheet stores no empty cells, so a short row there is not a broken one. */
export function tableUnder(
  file: InputFile,
  header: TableRow | undefined,
  grid: readonly TableRow[],
  { required, isSheet }: { required: readonly string[]; isSheet: boolean },
): Table {
  if (!header) throw fileError(file, 'The file is empty. Its first row must name the columns.')

  const columns = header.cells.slice(0, header.cells.map(Boolean).lastIndexOf(true) + 1)
  // The caller knows best what to say of a missing column, and the rows mean nothing without it.
  if (countNamed(columns, required) < required.length) return { file, columns, rows: [] }

  const repeated = columns.find((name, at) => name && columns.indexOf(name) < at)
  if (repeated) throw fileError(file, `Two columns are named "${repeated}". Rename one.`, header.line)

  const above = grid.filter(({ line }) => line < header.line)
  const below = grid.filter(({ line }) => line > header.line)
  if (below.length * columns.length > LIMITS.cells) throw fileError(file, PAST_LIMIT.cells)

  const stray = dataAbove(above, header.line, columns, isSheet)
  if (stray) {
    const message = `This row looks like data, but the header is below it, in row ${header.line}. Move the header to the top, or delete this row if it is a title.`
    throw fileError(file, message, stray.line)
  }
  if (!isSheet) assertEvenRows(file, header, columns.length, below)
  return { file, columns, rows: below.map((row) => fitted(file, row, columns)) }
}

/** A title is passed over. A person is not: sorting a sheet can move its header down. */
function dataAbove(
  above: readonly TableRow[],
  headerLine: number,
  columns: readonly string[],
  isSheet: boolean,
): TableRow | undefined {
  return above.find((row, at) => {
    const filled = filledCells(row)
    if (isLabelled(row) || filled[0]?.startsWith('#') || (!isSheet && row.cells.length < columns.length))
      return false

    const touchesHeader = headerLine - row.line === above.length - at
    return filled.length >= (touchesHeader ? Math.min(2, columns.length) : Math.max(3, columns.length))
  })
}

/** Empty columns at the end are fine if every row has them. In one row alone, they show a shifted value. */
function assertEvenRows(file: InputFile, header: TableRow, width: number, rows: readonly TableRow[]): void {
  const shortest = rows.reduce(
    (least, { cells }) => (cells.length < width ? least : Math.min(least, cells.length)),
    Infinity,
  )

  for (const { cells, line } of rows) {
    const isUsual = cells.length === header.cells.length || cells.length === shortest
    if (isUsual && !cells.slice(header.cells.length).some(Boolean)) continue

    const remedy =
      cells.length < width
        ? 'If it is a footer or a note, delete it. If not, the file may be cut short.'
        : 'Put double quotes around a value that holds the separator.'
    const counts = `This row has ${counted(cells.length, 'cell')}, but the header has ${width}.`
    throw fileError(file, `${counts} ${remedy}`, line)
  }
}

function fitted(file: InputFile, row: TableRow, columns: readonly string[]): TableRow {
  const { cells, line } = row
  const unnamed = cells.findIndex((cell, at) => cell && !columns[at])
  if (unnamed >= 0)
    throw fileError(file, `Column ${unnamed + 1} has a value here, but no name in the header.`, line)

  if (columns.every((name, at) => name.toLowerCase() === (cells[at] ?? '').toLowerCase()))
    throw fileError(file, 'This row repeats the header, as when two exports are joined. Delete it.', line)

  return cells.length === columns.length ? row : { line, cells: columns.map((_, at) => cells[at] ?? '') }
}
