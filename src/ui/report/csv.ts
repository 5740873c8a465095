// The accounts that are shown, as a file: the columns of crosswalk.csv, and then the best candidate.
import type { ReportRow } from '../../model/report-page'
import { SPLITS_A_CELL, withFormulaGuard } from '../../model/spreadsheet'

const COLUMNS: Record<string, (row: ReportRow) => string | number | null> = {
  source: (row) => row.source,
  account_id: (row) => row.accountId,
  account_name: (row) => row.accountName,
  outcome: (row) => row.outcome,
  how: (row) => row.how,
  person_id: (row) => row.personId,
  identity: (row) => row.identity,
  score: (row) => row.score,
  reason: (row) => row.reason,
  best_candidate: (row) => row.bestIdentity,
  best_score: (row) => row.best || null,
  disagrees_on: (row) => row.disagrees.join(';'),
}

export function csvOf(rows: readonly ReportRow[]): string {
  const readers = Object.values(COLUMNS)
  const lines = rows.map((row) => readers.map((read) => cellOf(read(row))).join(','))
  return `${[Object.keys(COLUMNS).join(','), ...lines].join('\n')}\n`
}

function cellOf(value: string | number | null): string {
  const text = withFormulaGuard(String(value ?? ''))
  return /[",\r\n]/.test(text) || SPLITS_A_CELL.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
