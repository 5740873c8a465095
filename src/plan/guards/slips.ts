// A slip in a setting looks just like a great many changes.
import { checkSuppliedNames } from '../../define/supplied-names'
import type { ManagedAccount } from '../../model/accounts'
import { hasValue, valueOf } from '../../model/attributes'
import { describeProblem } from '../../model/fusion-error'
import { groupBy } from '../../values/order'
import { lazily } from '../../values/remember'
import type { ChangeCounts } from '../changes'
import type { Planning } from '../planning'
import { WAY_PAST, canTrip, describeLimit, isOverLimit, limitOf } from './limits'

/** Call this once the new accounts are settled. `columns` are all that the managed accounts have. */
export function refuseUnsuppliedNames(planning: Planning, columns: ReadonlySet<string>): void {
  const { config, snapshot, outcomes, notices, refusals } = planning
  const { errors, warnings, blocking } = checkSuppliedNames(config, {
    // The schema has the columns that no account fills today.
    columns: new Set([...columns, ...snapshot.schema.attributes.map(({ name }) => name), 'IIQDisabled']),
    ofIdentities: lazily(() => {
      const names = new Set<string>()
      for (const { attributes } of snapshot.identities.values())
        for (const name in attributes) names.add(name)
      return names
    }),
  })

  for (const message of errors.map(describeProblem)) refusals.add(message)
  for (const message of warnings.map(describeProblem)) notices.warn(message, message)
  if (![...outcomes.values()].some(({ analysis }) => analysis)) return
  for (const problem of blocking.filter((each) => !errors.includes(each)))
    refusals.add(`${describeProblem(problem)} The rule is mandatory, so everyone would be made again.`)
}

export function refuseMassChanges(
  planning: Planning,
  toDisable: readonly ManagedAccount[],
  { values }: ChangeCounts,
): void {
  const { config, snapshot, accounts, refusals } = planning
  if (config.allowMassRemoval) return

  for (const [source, { length }] of groupBy(toDisable, (account) => account.source)) {
    const total = accounts.all.filter((account) => account.source === source).length
    const limit = limitOf(config, config.sources[source.rank])
    if (isOverLimit(length, total, limit))
      refusals.add(
        `${length} of the ${total} accounts of "${source.name}" would be disabled, which is over ${describeLimit(limit)}. Look in a dry run at why they match nobody. If they should be, ${WAY_PAST}.`,
      )
  }

  const limit = limitOf(config)
  const isMade = (name: string) =>
    config.normalAttributeDefinitions.some((card) => card.name === name) ||
    config.attributeMaps.some((card) => card.newAttribute === name)
  for (const { attribute, emptied } of values) {
    if (!isMade(attribute) || !canTrip(emptied)) continue

    const total = snapshot.stored.filter(({ attributes }) => hasValue(valueOf(attributes, attribute))).length
    if (isOverLimit(emptied, total, limit))
      refusals.add(
        `${emptied} of the ${total} people who have "${attribute}" would lose it, which is over ${describeLimit(limit)}. Look at its definition or map. If they should, ${WAY_PAST}.`,
      )
  }
}
