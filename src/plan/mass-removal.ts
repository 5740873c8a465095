// An empty or truncated upload looks just like a great many leavers.
import type { ManagedSource } from '../model/accounts'
import { textIn } from '../model/attributes'
import { splitKey } from '../model/ids'
import type { Person } from './person'
import type { Planning } from './planning'

const FEWEST_GUARDED = 10

/** One message for each source that would lose too many. Call it once stored links are restored, before any new one. */
export function massRemovals({ config, snapshot, people }: Planning): string[] {
  if (config.allowMassRemoval) return []

  const tallies = new Map(
    snapshot.sources.map(({ id, name, rank }) => [
      id,
      { name, card: config.sources[rank], linked: 0, lost: 0 },
    ]),
  )
  const count = (sourceId: string | undefined, isLost: boolean) => {
    const tally = tallies.get(sourceId ?? '')
    if (!tally) return
    tally.linked++
    if (isLost) tally.lost++
  }

  for (const person of people.all) {
    const { accounts, departed, lost } = person
    for (const { source } of accounts) count(source.id, false)
    for (const { source } of departed) count(source.id, false)
    if (lost.length > 0) for (const id of sourcesOfLost(person, snapshot.sources)) count(id, true)
  }

  return [...tallies.values()].flatMap(({ name, card, linked, lost }) => {
    const percent = card?.maxRemovedPercent ?? config.maxRemovedPercent
    if (!isMassRemoval(lost, linked, percent)) return []

    const setting =
      card?.maxRemovedPercent === undefined ? 'maxRemovedPercent' : `${card.at}.maxRemovedPercent`
    return (
      `Source "${name}" would lose ${lost} of its ${linked} linked accounts, which is over ${setting} ` +
      `(${percent}). Look at its last aggregation and its filters. If the accounts are really gone, turn on ` +
      "allowMassRemoval, which lets one run through, or raise maxRemovedPercent on this source's card."
    )
  })
}

function isMassRemoval(lost: number, total: number, percent: number): boolean {
  return lost >= FEWEST_GUARDED && lost * 100 > total * percent
}

/**
 * A raw id names no source, and a key names none of today's if its source was deleted and made again.
 * Either counts for a source that the stored `sources` names, and that is otherwise unaccounted for.
 */
function sourcesOfLost(
  { stored, accounts, departed, lost }: Person,
  sources: readonly ManagedSource[],
): string[] {
  const ofKeys = lost
    .flatMap((reference) => splitKey(reference)?.sourceId ?? [])
    .filter((sourceId) => sources.some(({ id }) => id === sourceId))
  if (ofKeys.length === lost.length) return ofKeys

  const named = textIn(stored?.attributes ?? {}, 'sources') ?? ''
  const accountedFor = [...ofKeys, ...[...accounts, ...departed].map(({ source }) => source.id)]
  const emptied = sources.filter(({ id, name }) => named.includes(`[${name}]`) && !accountedFor.includes(id))
  return [...ofKeys, ...emptied.map(({ id }) => id)]
}
