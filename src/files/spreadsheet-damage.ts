// What a spreadsheet does to a file that is only opened and saved. Such values merge people, or split them.
import type { Problem } from '../model/fusion-error'
import { isSpreadsheetError } from '../values/damage'
import type { Table } from './rows'

const ROUNDED_NUMBER = /^\d(?:[.,]\d+)?E\+\d+$/i
export const AS_TEXT = 'Export the file again, or import the column into the spreadsheet as text.'

export function damageIn({ rows, columns }: Table, at: number): Problem[] {
  return rows.flatMap(({ line, cells }) => {
    const cause = causeOfDamage(cells[at] ?? '')
    return cause ? [{ row: line, message: `"${columns[at]}" is "${cells[at]}": ${cause}` }] : []
  })
}

function causeOfDamage(cell: string): string | undefined {
  if (ROUNDED_NUMBER.test(cell))
    return `a spreadsheet has rounded a long number, and digits are lost. ${AS_TEXT}`
  if (isSpreadsheetError(cell))
    return "that is a spreadsheet's error, not a value. Mend it, or clear the cell."
  return undefined
}

/** Gives a lookup from an id such as `42` to the one among `ids` that it was before, such as `00042`. */
export function paddedIdFinder(ids: Iterable<string>): (id: string) => string | undefined {
  const padded = new Map<string, string>()
  for (const id of ids) {
    if (/^0\d+$/.test(id)) padded.set(id.replace(/^0+(?=\d)/, ''), id)
  }
  return (id) => padded.get(id)
}

/** The ids that the last run knew with their leading zeros. Read as they are, each would be a second account. */
export function lostZeros({ rows, columns }: Table, at: number, storedIds: ReadonlySet<string>): Problem[] {
  const ids = new Set(rows.map(({ cells }) => cells[at]))
  const paddedFor = paddedIdFinder([...storedIds].filter((id) => !ids.has(id)))

  return rows.flatMap(({ line, cells }) => {
    const id = cells[at] ?? ''
    const before = storedIds.has(id) ? undefined : paddedFor(id)
    if (!before) return []

    const message = `"${columns[at]}" is "${id}", but was "${before}" in the last run: a spreadsheet drops leading zeros. ${AS_TEXT} If this is another account, leave its row out for one run.`
    return [{ row: line, message }]
  })
}
