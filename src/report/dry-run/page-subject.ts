// What `writeToDisk` puts in the report page.
import { textIn } from '../../model/attributes'
import type { Plan } from '../../plan/aggregation'
import type { Person } from '../../plan/person'
import { identityOf } from '../../plan/planning'
import { groupBy } from '../../values/order'
import { resultRenderer } from '../account-result'
import { originOf } from '../email/page'
import { estimateOf } from '../estimate'
import { joinResult } from '../join-result'
import type { ReportSubject } from '../page/subject'
import type { Ending } from './summary'

export function dryRunSubject(plan: Plan, { diagnostics, now }: Ending): ReportSubject {
  const { snapshot, accounts, listed } = plan
  const { errors, warnings, reading } = diagnostics
  const identityNameOf = (person: Person) =>
    identityOf(plan, person)?.name ?? person.stored?.name ?? textIn(person.values, 'name') ?? null
  const bySource = groupBy(accounts.all, ({ source }) => source.id)
  const kept = new Set(listed.map(({ key }) => key))

  return {
    title: 'Identity Fusion Dry Run Report',
    subtitle: `${originOf(plan)}, ${new Date(now).toUTCString()}. Nothing was changed.`,
    plan,
    identityNameOf,
    results: accounts.all.map(resultRenderer({ plan, identityNameOf, earlier: new Map() })),
    sources: snapshot.sources.map(({ id, name }) => ({ name, rows: bySource.get(id) ?? [] })),
    people: listed.length,
    warnings: { count: errors.count + warnings.count, messages: [...errors.samples, ...warnings.samples] },
    dropped: snapshot.stored
      .filter(({ key }) => !kept.has(key))
      .map(({ key, name = key }) => ({ key, name })),
    joins: plan.joins.map(joinResult),
    removals: plan.removals,
    estimate: estimateOf(plan, reading),
  }
}
