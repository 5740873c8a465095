// An empty or truncated upload looks just like a great many leavers.
import { sourcesOfLost } from './lost-links'
import { type Person, isBaseline } from './person'
import type { Planning } from './planning'

const FEWEST_GUARDED = 10

/** How a source's stored links fare, against the limit that applies to it. */
export interface Removals {
  readonly source: string
  readonly linked: number
  readonly lost: number
  readonly maxRemovedPercent: number
  /** The setting that the limit comes from. */
  readonly setting: string
}

/** Call this once stored links are restored, before any new one. */
export function countRemovals({ config, snapshot, people }: Planning): Removals[] {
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

  return [...tallies.values()].map(({ name, card, linked, lost }) => ({
    source: name,
    linked,
    lost,
    maxRemovedPercent: card?.maxRemovedPercent ?? config.maxRemovedPercent,
    setting: card?.maxRemovedPercent === undefined ? 'maxRemovedPercent' : `${card.at}.maxRemovedPercent`,
  }))
}

/** One message for each guard that the run would trip. */
export function massRemovals(
  planning: Planning,
  removals: readonly Removals[],
  deleted: ReadonlySet<Person>,
): string[] {
  if (planning.config.allowMassRemoval) return []

  const ofSources = removals
    .filter(({ lost, linked, maxRemovedPercent }) => isMassRemoval(lost, linked, maxRemovedPercent))
    .map(
      ({ source, linked, lost, maxRemovedPercent, setting }) =>
        `Source "${source}" would lose ${lost} of its ${linked} linked accounts, which is over ${setting} ` +
        `(${maxRemovedPercent}). Look at its last aggregation and its filters. If the accounts are really gone, turn on ` +
        "allowMassRemoval, which lets one run through, or raise maxRemovedPercent on this source's card.",
    )
  return [...ofSources, ...massDeletion(planning, deleted)]
}

/** Under NG 2.2's rules a narrower scope deletes people, and no source loses an account by that. */
function massDeletion({ config, snapshot }: Planning, deleted: ReadonlySet<Person>): string[] {
  const uncounted = [...deleted].filter(
    (person) => isBaseline(person) || (person.accounts.length > 0 && person.lost.length === 0),
  )
  if (!isMassRemoval(uncounted.length, snapshot.stored.length, config.maxRemovedPercent)) return []

  return [
    `deleteEmpty would delete ${uncounted.length} of the ${snapshot.stored.length} Fusion accounts, which is over ` +
      `maxRemovedPercent (${config.maxRemovedPercent}). Their identities have left the scope, or they have only ` +
      'record accounts. Look at identityScopeQuery. If they should go, turn on allowMassRemoval for one run.',
  ]
}

function isMassRemoval(lost: number, total: number, percent: number): boolean {
  return lost >= FEWEST_GUARDED && lost * 100 > total * percent
}
