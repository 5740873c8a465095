/** What a spreadsheet would take for a formula, behind any guards that the value already had. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/

/** Some spreadsheets split at these too, which would start a cell with what follows. Such a value gets quotes. */
export const SPLITS_A_CELL = /[;\t]/

/** A cell that a spreadsheet would evaluate gets a leading `'`. */
export function withFormulaGuard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text
}

export function withoutFormulaGuard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell
}
