// decisions.csv: the user's answers to open reviews.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Table } from '../files/rows'
import { damageIn, paddedIdFinder } from '../files/spreadsheet-damage'
import { columnAt, findColumn, readTable } from '../files/table'
import type { InputFile } from '../files/text-file'
import type { Problem } from '../model/fusion-error'
import { withoutFormulaGuard } from '../model/spreadsheet'
import type { SourceFeed } from '../sandbox/feed'
import type { DecisionRow } from '../store/applied-answers'
import { throwIfAny } from './records'

export interface WrittenDecision extends DecisionRow {
  readonly file: string
  readonly row: number
  readonly by: string | undefined
  readonly comment: string | undefined
}

export const DECISIONS_NAME = 'decisions.csv'

const REQUIRED = ['source', 'account_id', 'decision']
const OPTIONAL = ['identity', 'by', 'comment', 'round']

export function decisionsFileIn(directory: string): InputFile {
  return { path: resolve(directory, DECISIONS_NAME), shown: DECISIONS_NAME }
}

export function readDecisionsTable(file: InputFile): Table {
  const table = readTable(file, { required: REQUIRED })
  for (const column of REQUIRED) columnAt(table, column, 'Copy the header of out/reviews.csv.')
  return table
}

export function readDecisions(file: InputFile): WrittenDecision[] {
  if (!existsSync(file.path)) return []

  const table = readDecisionsTable(file)
  const places = new Map([...REQUIRED, ...OPTIONAL].map((column) => [column, findColumn(table, column)]))
  throwIfAny(table, damageIn(table, findColumn(table, 'account_id')))

  const decisions = new Map<string, WrittenDecision>()
  const problems: Problem[] = []

  for (const { line: row, cells } of table.rows) {
    const cell = (column: string) => withoutFormulaGuard(cells[places.get(column) ?? -1] ?? '') || undefined
    const answer = cell('decision')?.toLowerCase()
    if (!answer) continue

    const [source = '', accountId = ''] = [cell('source'), cell('account_id')]
    const linkTo = answer === 'link' ? cell('identity') : undefined
    const key = JSON.stringify([source, accountId])
    const round = cell('round') === undefined ? undefined : Number(cell('round'))
    const earlier = decisions.get(key)
    const roundsAhead = (round ?? 1) - (earlier?.round ?? 1)

    if (answer !== 'link' && answer !== 'new') {
      problems.push({
        row,
        message: `"decision" is "${cell('decision')}". Write link or new, or leave it blank.`,
      })
    } else if (answer === 'link' && !linkTo) {
      problems.push({ row, message: '"decision" is link, but "identity" is blank.' })
    } else if (round !== undefined && !(Number.isInteger(round) && round > 0)) {
      problems.push({
        row,
        message: `"round" is "${cell('round')}". Copy it from out/reviews.csv, or leave it blank.`,
      })
    } else if (earlier && roundsAhead === 0 && earlier.linkTo !== linkTo) {
      problems.push({
        row,
        message: `${source}/${accountId} has another answer in row ${earlier.row}. Keep one.`,
      })
    } else if (!earlier || roundsAhead > 0) {
      decisions.set(key, {
        file: file.shown,
        row,
        source,
        accountId,
        linkTo,
        ...(round && { round }),
        by: cell('by'),
        comment: cell('comment'),
      })
    }
  }

  throwIfAny(table, problems)
  return [...decisions.values()]
}

/** A spreadsheet that opens reviews.csv turns `00042` into `42`, and the answer then fits no account. */
export function decisionsWithLostZeros(
  decisions: readonly WrittenDecision[],
  feeds: readonly SourceFeed[],
): Problem[] {
  return feeds.flatMap(({ name, rows }) => {
    const ids = new Set(rows.map(({ id }) => id))
    const paddedFor = paddedIdFinder(ids)

    return decisions
      .filter(({ source, accountId }) => source === name && !ids.has(accountId) && paddedFor(accountId))
      .map(({ file, row, accountId }) => ({
        file,
        row,
        message: `${name} has no account "${accountId}", but has "${paddedFor(accountId)}": a spreadsheet drops leading zeros. Put them back.`,
      }))
  })
}
