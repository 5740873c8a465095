// Puts answers in decisions.csv, which is the user's file: their rows, columns and notes stay.
import { existsSync } from 'node:fs'
import { CsvDocument, type CsvRow } from '../files/csv-document'
import type { FileChange } from '../files/file-change'
import type { Answer } from '../model/review-page'
import { groupBy } from '../values/order'
import { decisionsFileIn, readDecisionsTable } from './decisions'

export interface DecisionChange extends Answer {
  readonly accountName?: string
  /** Of a review that is not the account's first. */
  readonly round?: number
}

const OWN_COLUMNS = ['source', 'account_id', 'account_name', 'identity', 'decision']

/** Nothing, if the file says all this already. */
export function changedDecisionsFile(directory: string, changes: readonly DecisionChange[]): FileChange[] {
  const file = decisionsFileIn(directory)
  const exists = existsSync(file.path)
  const document = exists
    ? CsvDocument.of(readDecisionsTable(file))
    : CsvDocument.empty([...OWN_COLUMNS, 'by', 'comment'])
  const before = document.toString()

  const keyOf = (source: string, accountId: string) => JSON.stringify([source, accountId])
  const rows = groupBy(document.rows, (row) =>
    keyOf(document.get(row, 'source'), document.get(row, 'account_id')),
  )
  const lastChanges = new Map(changes.map((change) => [keyOf(change.source, change.accountId), change]))
  for (const [key, change] of lastChanges) applyChange(document, rows.get(key) ?? [], change)

  const content = document.toString()
  return content === before ? [] : [{ ...file, content, isPrivate: true, isUsers: true }]
}

function applyChange(document: CsvDocument, rows: readonly CsvRow[], change: DecisionChange): void {
  const { decision, comment, round } = change
  const answered = rows.filter((row) => document.get(row, 'decision'))
  const chosen = decision && (rowFor(document, [...answered, ...rows], change) ?? newRow(document, change))

  if (chosen) {
    document.set(chosen, 'decision', decision)
    if (round && document.get(chosen, 'round') !== String(round)) {
      // What the row says of an earlier review is not about this one.
      for (const column of ['by', 'comment']) document.set(chosen, column, '')
      document.set(chosen, 'round', String(round))
    }
  }
  const commented = chosen ?? answered[0]
  if (commented && comment !== undefined) document.set(commented, 'comment', comment)

  for (const row of answered.filter((each) => each !== chosen)) {
    if (document.holdsOnly(row, [...OWN_COLUMNS, 'round'])) document.removeRow(row)
    else document.set(row, 'decision', '')
  }
}

/** A copy of reviews.csv has a row for each candidate. Any of them can say `new`. */
function rowFor(document: CsvDocument, rows: readonly CsvRow[], { identity }: Answer): CsvRow | undefined {
  if (identity === undefined) return rows[0]
  return rows.find((row) => document.get(row, 'identity').toLowerCase() === identity.toLowerCase())
}

function newRow(document: CsvDocument, { source, accountId, accountName, identity }: DecisionChange): CsvRow {
  const row = document.addRow()
  document.set(row, 'source', source)
  document.set(row, 'account_id', accountId)
  document.set(row, 'identity', identity ?? '')
  if (document.has('account_name')) document.set(row, 'account_name', accountName ?? '')
  return row
}
