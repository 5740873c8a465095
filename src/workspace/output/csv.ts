import { stringify } from 'csv-stringify/sync'
import { textOf } from '../../model/attributes'

/** What a spreadsheet would take for a formula, behind any guards that the value already had. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/

/** Lists are joined by `;`. A cell that a spreadsheet would evaluate gets a leading `'`. */
export function toCsv(header: readonly string[], rows: readonly (readonly unknown[])[]): string {
  return stringify([header, ...rows].map((row) => row.map(cellOf)))
}

export function withoutFormulaGuard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell
}

function cellOf(value: unknown): string {
  const text = textOf(value, ';')
  return FORMULA.test(text) ? `'${text}` : text
}
