// A truth file: whom each account really belongs to.
import { AS_TEXT, damageIn, paddedIdFinder } from '../files/spreadsheet-damage'
import { columnAt, findColumn, readTable } from '../files/table'
import type { InputFile } from '../files/text-file'
import type { Problem } from '../model/fusion-error'
import type { Truth } from '../report/truth'
import type { SourceFeed } from '../sandbox/feed'
import { didYouMean } from '../values/nearest'
import { throwIfAny } from './records'

export function readTruth(file: InputFile, feeds: readonly SourceFeed[]): Truth {
  const table = readTable(file, { required: ['account_id', 'identity_id'] })
  const remedy = 'A truth file has account_id, identity_id and, if there are several sources, source.'
  const accountAt = columnAt(table, 'account_id', remedy)
  const identityAt = columnAt(table, 'identity_id', remedy)
  const sourceAt = feeds.length > 1 ? columnAt(table, 'source', remedy) : findColumn(table, 'source')
  throwIfAny(table, [...damageIn(table, accountAt), ...damageIn(table, identityAt)])

  const idsBySource = new Map(feeds.map(({ name, rows }) => [name, new Set(rows.map(({ id }) => id))]))
  const truth = new Map(feeds.map(({ name }) => [name, new Map<string, string>()]))
  const paddedFor = paddedIdFinder(feeds.flatMap(({ rows }) => rows.map(({ id }) => id)))
  const problems: Problem[] = []

  for (const { line: row, cells } of table.rows) {
    const source = cells[sourceAt] ?? feeds[0]?.name ?? ''
    const id = cells[accountAt] ?? ''
    const labels = truth.get(source)
    const hint = paddedFor(id) ? ` Has "${paddedFor(id)}" lost its leading zeros? ${AS_TEXT}` : ''

    if (!labels)
      problems.push({ row, message: `There is no source "${source}".${didYouMean(source, truth.keys())}` })
    else if (!idsBySource.get(source)?.has(id))
      problems.push({ row, message: `Source "${source}" has no account "${id}".${hint}` })
    else if (labels.has(id)) problems.push({ row, message: `${source}/${id} is listed twice.` })
    else labels.set(id, cells[identityAt] ?? '')
  }

  throwIfAny(table, problems)
  return truth
}
