// decisions.csv: the user's answers to open reviews.
import { existsSync } from 'node:fs'
import type { Problem } from '../../model/fusion-error'
import { withoutFormulaGuard } from '../output/csv'
import { throwIfAny } from './records'
import { columnAt, readTable } from './table'
import type { InputFile } from './text-file'

export interface WrittenDecision {
  readonly file: string
  readonly row: number
  readonly source: string
  readonly accountId: string
  /** The identity's name. Absent for `new`. */
  readonly linkTo: string | undefined
  readonly by: string | undefined
  readonly comment: string | undefined
}

export function readDecisions(file: InputFile): WrittenDecision[] {
  if (!existsSync(file.path)) return []

  const table = readTable(file)
  for (const column of ['source', 'account_id', 'decision'])
    columnAt(table, column, 'Copy the header of out/reviews.csv.')
  const decisions = new Map<string, WrittenDecision>()
  const problems: Problem[] = []

  for (const { line: row, cells } of table.rows) {
    const cell = (column: string) =>
      withoutFormulaGuard(cells[table.columns.indexOf(column)] ?? '') || undefined
    const answer = cell('decision')?.toLowerCase()
    if (!answer) continue

    const [source = '', accountId = ''] = [cell('source'), cell('account_id')]
    const linkTo = answer === 'link' ? cell('identity') : undefined
    const key = JSON.stringify([source, accountId])
    const earlier = decisions.get(key)

    if (answer !== 'link' && answer !== 'new') {
      problems.push({
        row,
        message: `"decision" is "${cell('decision')}". Write link or new, or leave it blank.`,
      })
    } else if (answer === 'link' && !linkTo) {
      problems.push({ row, message: '"decision" is link, but "identity" is blank.' })
    } else if (earlier && earlier.linkTo !== linkTo) {
      problems.push({
        row,
        message: `${source}/${accountId} has another answer in row ${earlier.row}. Keep one.`,
      })
    } else if (!earlier) {
      decisions.set(key, {
        file: file.shown,
        row,
        source,
        accountId,
        linkTo,
        by: cell('by'),
        comment: cell('comment'),
      })
    }
  }

  throwIfAny(table, problems)
  return [...decisions.values()]
}
