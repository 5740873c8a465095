// A report's labels, totals and closing lines have something in the id column, and would pass for people.
import type { Problem } from '../model/fusion-error'
import { foldName } from './header'
import { type Table, type TableRow, filledCells } from './rows'

const TOTAL =
  /^(?:(?:grand |sub[- ]?)?total(?:s|e|es)?|totaal|gesamt(?:summe|ergebnis)?|summe|(?:row|record|head) ?count)(?:$|[\s:=])|^(?:sum|count)\s*[:=]/i
const CLOSING_LINE =
  /^[-*=(\s]*(?:\d[\d,.]* (?:rows?|records?|employees|people|users|accounts)\b|end of (?:report|file|list|data|export)|page \d|(?:generated|exported|printed)(?::| (?:on|by|at|from|\d)))/i
/** A ruled line, or the fence of a code block. */
const RULE = /^(?:[-=_*+ ]{3,}|```)$/
const FIGURE = /^[-+$€£(]?[\d.,\s]+[%)]?$/

const LABEL_WORD = /name|number|nummer|datum|\b(?:date|id|no|nom|prénom|nombre|apellidos?|naam|e-?mail)\b/i

const LABELS =
  'This looks like a second header, of labels, and not a person. Delete it. If it is a person, move it further down.'
const FOOTER =
  'This looks like a total or a footer, not a person. Delete it. If it is a person, fill in more of the row.'

export function rowsOfNoPerson(table: Table, keyAt: number): Problem[] {
  const found = new Set([
    ...table.rows.filter((row) => isWordedAsFooter(row, keyAt)),
    ...oddEnding(table, keyAt),
  ])
  const labels = table.rows.slice(0, 1).filter((first) => isOfLabels(first, table, keyAt))
  return [
    ...labels.map(({ line }) => ({ row: line, message: LABELS })),
    ...[...found].map(({ line }) => ({ row: line, message: FOOTER })).sort((a, b) => a.row - b.row),
  ]
}

/** It has no digit, and reads like the header, or has words where every other row has an id and one more figure. */
function isOfLabels({ cells }: TableRow, { rows, columns }: Table, keyAt: number): boolean {
  if (cells.some((cell) => /\d/.test(cell))) return false

  const worded = cells.filter(
    (cell, at) =>
      cell &&
      (LABEL_WORD.test(cell) ||
        foldName(cell)
          .split(' ')
          .includes(foldName(columns[at] ?? ''))),
  )
  if (worded.length >= Math.max(2, columns.length / 2)) return true

  const isOdd = (at: number) =>
    rows.length > 2 && Boolean(cells[at]) && rows.slice(1).every((row) => /\d/.test(row.cells[at] ?? ''))
  return isOdd(keyAt) && cells.every(Boolean) && cells.some((_, at) => at !== keyAt && isOdd(at))
}

function isWordedAsFooter(row: TableRow, keyAt: number): boolean {
  const key = row.cells[keyAt] ?? ''
  const first = row.cells.find(Boolean) ?? ''
  if (RULE.test(key)) return true

  const isLabel = (cell: string) => TOTAL.test(cell) || CLOSING_LINE.test(cell)
  if (!isLabel(key) && !isLabel(first)) return false
  return filledCells(row).every((cell) => isLabel(cell) || FIGURE.test(cell))
}

/** In any language: the last rows are nearly empty, and stand apart or have ids unlike all those above. */
function oddEnding({ rows, columns }: Table, keyAt: number): TableRow[] {
  const wordsIn = (row: TableRow) => filledCells(row).filter((cell) => !FIGURE.test(cell)).length
  const isSparse = (row: TableRow) => {
    const filled = filledCells(row).length
    return wordsIn(row) <= 1 || (filled <= 2 && filled < columns.length)
  }
  // In a narrow table every row is sparse, and only the last is in doubt.
  const bodyLength = rows.map(isSparse).lastIndexOf(false) + 1 || rows.length - 1
  if (columns.length < 2 || bodyLength < 1) return []

  const keys = rows.slice(0, bodyLength).map(({ cells }) => cells[keyAt] ?? '')
  const noneIsProse = !keys.some((key) => /[\s:]/.test(key))
  const allHaveDigits = keys.every((key) => /\d/.test(key))

  const lastOfBody = rows[bodyLength - 1]?.line ?? 0

  return rows.slice(bodyLength).filter((row, at) => {
    const key = row.cells[keyAt]
    if (!key) return false

    const isSetApart = row.line > lastOfBody + at + 1
    if (isSetApart && wordsIn(row) === 0 && filledCells(row).length < columns.length) return true
    return (noneIsProse && /[\s:]/.test(key)) || (allHaveDigits && !/\d/.test(key) && wordsIn(row) <= 1)
  })
}
