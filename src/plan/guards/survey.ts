// One pass over all that the sources hold, for the guards that judge a source as a whole.
import { valueOf } from '../../model/attributes'
import { IDENTITIES } from '../../model/schema'
import { type Steps, eachOf } from '../../model/steps'
import { type Planning, identityOf } from '../planning'
import { canTrip, limitOf } from './limits'
import { attributesReadBy } from './read-attributes'
import { SourceCounter, type SourceProfile, refusalsOfBadSource } from './source-profiles'
import { ValueChecks } from './value-checks'

/** Adds to the plan's refusals and notices, and to `columns` those that it sees. Gives the profiles for the next run, by source id. */
export function* surveySources(
  planning: Planning,
  columns: Set<string>,
): Steps<Record<string, SourceProfile>> {
  const { config, snapshot, accounts, refusals } = planning
  const read = attributesReadBy(config)
  const checks = new ValueChecks(planning)
  const counters = snapshot.sources.map(() => new SourceCounter(read))

  yield* eachOf('Checking values', accounts.all, (account) => {
    const { source, nativeId, attributes } = account
    for (const column in attributes) columns.add(column)
    counters[source.rank]?.add(account, checks.addRow(source.name, nativeId, attributes))
  })
  // Once an identity has its Fusion account, it mostly holds copies of that.
  const newBaselines = planning.people.all.filter(({ stored }) => !stored)
  yield* eachOf('Checking values', newBaselines, (person) => {
    const identity = identityOf(planning, person)
    if (identity) checks.addRow(IDENTITIES, identity.name, identity.attributes)
  })
  checks.report()

  const { isPlaceholder } = planning.recipe
  const profiles = snapshot.sources.map(({ id, name, rank }) => {
    const card = config.sources[rank]
    const now = (counters[rank] as SourceCounter).profile(card?.isActive !== undefined, isPlaceholder)
    const stored = valueOf(snapshot.state.profiles, id)
    const comparison = { source: name, stored, now, read, limit: limitOf(config, card) }
    if (!config.allowMassRemoval) for (const refusal of refusalsOfBadSource(comparison)) refusals.add(refusal)
    return [id, now] as const
  })

  // A card that is off for a while comes back to the profile that it had.
  const kept = config.hasDisabledSources ? Object.entries(snapshot.state.profiles) : []
  const all = Object.entries({ ...Object.fromEntries(kept), ...Object.fromEntries(profiles) }) as [
    string,
    SourceProfile,
  ][]
  return Object.fromEntries(all.filter(([, profile]) => canTrip(profile.accounts)))
}
