// One sheet's rows, with each cell as text.
import { LIMITS, PAST_LIMIT } from '../limits'
import { RowCollector, type TableRow, cleanCell } from '../rows'
import { fileError } from '../text-file'
import { plainNumber, shortDate } from './numbers'
import { type Sheet, ValueText, type Workbook } from './workbook'

interface Cell {
  readonly column: number
  readonly type: string
  readonly style: number
  hasFormula: boolean
}

export function rowsOfSheet(workbook: Workbook, { path }: Sheet): TableRow[] {
  const { archive } = workbook
  const collector = new RowCollector(archive.file)
  const value = new ValueText()
  let line = 0
  let cells: string[] = []
  let cell: Cell | undefined

  function store({ column }: Cell, text: string): void {
    if (!text) return
    if (column >= LIMITS.columns) throw fileError(archive.file, PAST_LIMIT.columns, line)
    if (column < cells.length) throw archive.damaged(line)

    while (cells.length < column) cells.push('')
    cells.push(text)
  }

  archive.visit(path, {
    open(tag, attribute) {
      value.open(tag)
      if (tag === 'row') {
        const next = Number(attribute('r') ?? line + 1)
        if (!(next > line)) throw archive.damaged(line)
        line = next
        cells = []
        cell = undefined
      } else if (tag === 'c') {
        const column = columnOf(attribute('r')) ?? (cell?.column ?? -1) + 1
        cell = { column, type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0), hasFormula: false }
      } else if (tag === 'f' && cell) {
        cell.hasFormula = true
      }
    },
    text: (text) => value.add(text),
    close(tag) {
      value.close(tag)
      if (tag === 'c' && cell) store(cell, cleanCell(textOfCell(workbook, cell, value.take(), line)))
      if (tag === 'row') collector.add({ line, cells })
    },
  })
  return collector.rows
}

function textOfCell(
  { archive, texts, formats }: Workbook,
  cell: Cell,
  stored: string | undefined,
  line: number,
): string {
  if (!stored && cell.hasFormula && cell.type !== 'str') {
    const message = `The formula in column ${cell.column + 1} has no saved result. Open the workbook in a spreadsheet, and save it.`
    throw fileError(archive.file, message, line)
  }
  if (!stored) return ''

  switch (cell.type) {
    case 'n':
      return (formats[cell.style] ?? plainNumber)(stored.trim())
    case 'b':
      return String(stored === '1' || stored === 'true')
    case 'd':
      return shortDate(stored)
    case 's': {
      const text = texts[Number(stored)]
      if (text === undefined) throw archive.damaged(line)
      return text
    }
    default:
      return stored
  }
}

/** `A7` is in column 0, and `AA7` in column 26. */
function columnOf(address: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(address ?? '')?.[0]
  if (!letters) return undefined
  return letters.split('').reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0) - 1
}
