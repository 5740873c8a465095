import { stringify } from 'csv-stringify/sync'
import { textOf } from '../model/attributes'
import { SPLITS_A_CELL, withFormulaGuard } from '../model/spreadsheet'

/** Lists are joined by `;`. A cell that a spreadsheet would evaluate gets a leading `'`. */
export function toCsv(header: readonly string[], rows: readonly (readonly unknown[])[]): string {
  return stringify(
    [header, ...rows].map((row) => row.map((value) => withFormulaGuard(textOf(value, ';')))),
    { quoted_match: SPLITS_A_CELL },
  )
}
