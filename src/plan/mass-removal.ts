// An empty or truncated upload looks just like a great many leavers.
import { splitKey } from '../model/ids'
import type { Planning } from './planning'

const FEWEST_GUARDED = 10

/** One message for each source that would lose too many. Call it once stored links are restored, before any new one. */
export function massRemovals({ config, snapshot, people }: Planning): string[] {
  if (config.allowMassRemoval) return []

  const tallies = new Map(snapshot.sources.map(({ id, name }) => [id, { name, linked: 0, lost: 0 }]))
  const count = (sourceId: string | undefined, isLost: boolean) => {
    const tally = tallies.get(sourceId ?? '')
    if (!tally) return
    tally.linked++
    if (isLost) tally.lost++
  }

  for (const { accounts, departed, lost } of people.all) {
    for (const { source } of accounts) count(source.id, false)
    for (const { source } of departed) count(source.id, false)
    for (const reference of lost) count(splitKey(reference)?.sourceId, true)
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
