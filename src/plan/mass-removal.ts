// An empty or truncated upload looks just like a great many leavers.
import { splitKey } from '../model/ids'
import type { Planning } from './planning'
import { storedReferences } from './rebuild'

const FEWEST_GUARDED = 10

/** One message for each source that would lose too many of its linked accounts. */
export function massRemovals({ config, snapshot, accounts }: Planning): string[] {
  if (config.allowMassRemoval) return []

  const tallies = new Map(snapshot.sources.map(({ id, name }) => [id, { name, linked: 0, lost: 0 }]))
  for (const stored of snapshot.stored) {
    for (const reference of storedReferences(stored)) {
      const account = accounts.find(reference)
      const tally = tallies.get(account?.source.id ?? splitKey(reference)?.sourceId ?? '')
      if (!tally) continue

      tally.linked++
      if (!account) tally.lost++
    }
  }

  return [...tallies.values()]
    .filter(({ linked, lost }) => lost >= FEWEST_GUARDED && lost * 100 > linked * config.maxRemovedPercent)
    .map(
      ({ name, linked, lost }) =>
        `Source "${name}" would lose ${lost} of its ${linked} linked accounts, which is over maxRemovedPercent ` +
        `(${config.maxRemovedPercent}). Look at its last aggregation and its filters. If the accounts are really ` +
        'gone, turn on allowMassRemoval, which lets one run through.',
    )
}
