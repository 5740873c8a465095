// What every format is read into.
import { LIMITS, PAST_LIMIT } from './limits'
import { type InputFile, fileError } from './text-file'

export interface TableRow {
  /** The line of the file on which it starts, its row in the sheet, or its place in a JSON list. */
  readonly line: number
  /** Trimmed. In a table, one for each column. */
  readonly cells: readonly string[]
  /** The items of the cells that are lists in JSON, by column. */
  readonly lists?: ReadonlyMap<number, readonly string[]>
}

export interface Table {
  readonly file: InputFile
  readonly columns: readonly string[]
  readonly rows: readonly TableRow[]
  /** Of a CSV file, for whoever changes it in place. */
  readonly layout?: { readonly separator: string; readonly headerLine: number }
}

/** Combining marks and Hangul's loose letters, as macOS stores them. */
const DECOMPOSED = /[\p{M}\u1100-\u11ff]/u

/** What a spreadsheet shows of `="007"` is between the quotes. */
const TEXT_FORMULA = /^="([^"]*)"$/

/** Trims spaces and the NULs that pad a fixed-width export, and gives an accented letter its usual form. */
export function cleanCell(written: string): string {
  let end = written.length
  while (written[end - 1] === '\0' || written[end - 1] === ' ') end--

  const cell = written.slice(0, end).trim().replace(TEXT_FORMULA, '$1')
  return DECOMPOSED.test(cell) ? cell.normalize('NFC') : cell
}

export function filledCells({ cells }: TableRow): string[] {
  return cells.filter(Boolean)
}

/** Gathers a file's rows as they are read, so that a limit stops the reading. Empty rows are left out. */
export class RowCollector {
  readonly rows: TableRow[] = []
  private cellCount = 0

  constructor(private readonly file: InputFile) {}

  add(row: TableRow): void {
    this.cellCount += row.cells.length
    const problem = this.problemWith(row)
    if (problem) throw fileError(this.file, problem, row.line)
    if (row.cells.some(Boolean)) this.rows.push(row)
  }

  private problemWith({ cells }: TableRow): string | undefined {
    if (this.rows.length >= LIMITS.rows) return PAST_LIMIT.rows
    if (this.cellCount > LIMITS.cells) return PAST_LIMIT.cells

    let length = 0
    for (const [at, cell] of cells.entries()) {
      if (cell && at >= LIMITS.columns) return PAST_LIMIT.columns
      if (cell.length > LIMITS.cellLength) return PAST_LIMIT.cellLength
      if (cell.includes('\0')) return 'A value holds a NUL character, so the file is damaged or is not text.'
      length += cell.length
    }
    return length > LIMITS.rowLength ? PAST_LIMIT.rowLength : undefined
  }
}
