// Writes answers to decisions.csv, which is the user's file: their rows, columns and notes stay.
import { existsSync } from 'node:fs'
import writeFileAtomic from 'write-file-atomic'
import { messageOf, errorFromProblems } from '../../model/fusion-error'
import type { Answer } from '../../model/review-page'
import { groupBy } from '../../values/order'
import { decisionsFileIn, readDecisionsTable } from '../input/decisions'
import { CsvDocument, type CsvRow } from './csv-document'

export interface DecisionChange extends Answer {
  readonly accountName?: string
}

const OWN_COLUMNS = ['source', 'account_id', 'account_name', 'identity', 'decision']

/** All changes are saved in one step, or none is. */
export function changeDecisions(directory: string, changes: readonly DecisionChange[]): void {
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

  const after = document.toString()
  try {
    if (after !== before) writeFileAtomic.sync(file.path, after, exists ? {} : { mode: 0o600 })
  } catch (error) {
    const message = `It cannot be written. If a spreadsheet has it open, close it there. ${messageOf(error)}`
    throw errorFromProblems('failed', [{ file: file.shown, message }])
  }
}

function applyChange(document: CsvDocument, rows: readonly CsvRow[], change: DecisionChange): void {
  const { decision, comment } = change
  const answered = rows.filter((row) => document.get(row, 'decision'))
  const chosen = decision && (rowFor(document, [...answered, ...rows], change) ?? newRow(document, change))

  if (chosen) document.set(chosen, 'decision', decision)
  const commented = chosen ?? answered[0]
  if (commented && comment !== undefined) document.set(commented, 'comment', comment)

  for (const row of answered.filter((each) => each !== chosen)) {
    if (document.holdsOnly(row, OWN_COLUMNS)) document.removeRow(row)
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
