// A CSV file of the user's, changed in place. A row that is not changed keeps its text.
import { parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import { SPLITS_A_CELL, withFormulaGuard, withoutFormulaGuard } from '../model/spreadsheet'
import { foldName } from './header'
import { type Table, cleanCell } from './rows'
import { fileError, readBytes, textIn } from './text-file'

export interface CsvRow {
  readonly cells: string[]
  /** As it was written, until a cell changes. */
  text: string | undefined
}

interface Dialect {
  readonly separator: string
  readonly newline: string
  /** A byte order mark, and any lines above the header. */
  readonly opening: string
}

const BYTE_ORDER_MARK = '\ufeff'

export class CsvDocument {
  private readonly removed = new Set<CsvRow>()
  private readonly places = new Map<string, number>()
  private columnCount: number

  private constructor(
    private readonly dialect: Dialect,
    private readonly header: CsvRow,
    readonly rows: CsvRow[],
  ) {
    this.columnCount = header.cells.map(Boolean).lastIndexOf(true) + 1
    for (const [at, name] of header.cells.entries()) this.places.set(foldName(name), at)
  }

  static empty(columns: readonly string[]): CsvDocument {
    const header = { cells: [...columns], text: undefined }
    return new CsvDocument({ separator: ',', newline: '\n', opening: '' }, header, [])
  }

  static of({ file, layout }: Table): CsvDocument {
    if (!layout) throw fileError(file, 'Only a CSV file can be changed in place. Save this one as CSV.')

    const bytes = readBytes(file)
    const text = textIn(file, bytes)
    const lines = text.split('\n')
    const above = lines.slice(0, layout.headerLine - 1).map((line) => `${line}\n`)
    const [header, ...rows] = rowsIn(lines.slice(above.length).join('\n'), layout.separator)
    if (!header) throw fileError(file, 'The file was emptied while it was being read. Try again.')

    // We write UTF-8, which Excel knows only by this mark.
    const isPlainUtf8 = bytes.toString().replace(/\r\n?/g, '\n') === text
    const mark = isPlainUtf8 ? '' : BYTE_ORDER_MARK
    const newline = bytes.includes('\r') ? '\r\n' : '\n'
    return new CsvDocument(
      { separator: layout.separator, newline, opening: mark + above.join('') },
      header,
      rows,
    )
  }

  has(column: string): boolean {
    return this.places.has(foldName(column))
  }

  get(row: CsvRow, column: string): string {
    return withoutFormulaGuard(cleanCell(row.cells[this.places.get(foldName(column)) ?? -1] ?? ''))
  }

  /** A column that the file lacks is added. */
  set(row: CsvRow, column: string, value: string): void {
    if (this.get(row, column) === value) return

    row.cells[this.places.get(foldName(column)) ?? this.addColumn(column)] = withFormulaGuard(value)
    row.text = undefined
  }

  addRow(): CsvRow {
    const width = this.rows.find(isFilled)?.cells.length ?? this.header.cells.length
    const row = { cells: Array.from({ length: width }, () => ''), text: undefined }
    this.rows.push(row)
    return row
  }

  removeRow(row: CsvRow): void {
    this.removed.add(row)
  }

  holdsOnly(row: CsvRow, columns: readonly string[]): boolean {
    const allowed = columns.map((column) => this.places.get(foldName(column)))
    return row.cells.every((cell, at) => !cell || allowed.includes(at))
  }

  toString(): string {
    const { separator, newline, opening } = this.dialect
    const kept = [this.header, ...this.rows.filter((row) => !this.removed.has(row))]
    const texts = kept.map(
      ({ text, cells }) => text ?? stringify([cells], { delimiter: separator, quoted_match: SPLITS_A_CELL }),
    )
    return (opening + texts.join('')).replaceAll('\n', newline)
  }

  private addColumn(name: string): number {
    const at = this.columnCount++
    for (const row of [this.header, ...this.rows.filter(({ cells }) => cells.length >= at)]) {
      row.cells.splice(at, 0, row === this.header ? name : '')
      row.text = undefined
    }
    this.places.set(foldName(name), at)
    return at
  }
}

function isFilled({ cells }: CsvRow): boolean {
  return cells.some(Boolean)
}

function rowsIn(text: string, delimiter: string): CsvRow[] {
  const options = {
    delimiter,
    record_delimiter: '\n',
    trim: true,
    relax_column_count: true,
    relax_quotes: true,
    raw: true,
  }
  const records = parse(text, options) as unknown as { record: string[]; raw: string }[]
  return records.map(({ record, raw }) => ({ cells: record, text: raw.endsWith('\n') ? raw : `${raw}\n` }))
}
