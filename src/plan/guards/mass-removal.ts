// An empty or truncated upload looks just like a great many leavers.
import { valueOf } from '../../model/attributes'
import { splitKey } from '../../model/ids'
import { counted } from '../../values/counts'
import { sourcesOfLost } from '../lost-links'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { type Limit, WAY_PAST, canTrip, describeLimit, isOverLimit, limitOf } from './limits'
import { accountsCountedIn } from './source-profiles'

/** One or two can all be leavers. */
const FEWEST_OF_A_WHOLE_SOURCE = 3

/** How a source's stored links fare, against the limit that applies to it. */
export interface Removals extends Limit {
  readonly source: string
  readonly linked: number
  readonly lost: number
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
    ...limitOf(config, card),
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
    .filter((each) => isOverLimit(each.lost, each.linked, each) || isCutShort(planning, each, deleted))
    .map(
      (each) =>
        `Source "${each.source}" would lose ${each.lost} of its ${each.linked} linked accounts, which is over ` +
        `${describeLimit(each)}. Look at its last aggregation and its filters. If the accounts are really gone, ` +
        `${WAY_PAST}, or raise maxRemovedPercent on this source's card.`,
    )
  return [...ofSources, ...massDeletion(planning, deleted)]
}

/** Under ten lost accounts trip nothing. But a deletion is for good, so most of a source, or all of a small one, is then enough. */
function isCutShort(
  { snapshot, accounts }: Planning,
  removals: Removals,
  deleted: ReadonlySet<Person>,
): boolean {
  const { source, linked, lost, maxRemovedPercent } = removals
  const { id = '' } = snapshot.sources.find(({ name }) => name === source) ?? {}
  if (![...deleted].some((person) => sourcesOfLost(person, snapshot.sources).includes(id))) return false

  const isMost = (gone: number, total: number) => gone * 100 > total * Math.max(50, maxRemovedPercent)
  // While most of a source awaits its reviews, few of its accounts are linked.
  const before = accountsCountedIn(valueOf(snapshot.state.profiles, id))
  const now = accounts.all.filter((account) => account.source.id === id).length
  const isEmptied = lost === linked && linked >= FEWEST_OF_A_WHOLE_SOURCE
  return (
    ((isEmptied || canTrip(linked)) && isMost(lost, linked)) ||
    (canTrip(before) && isMost(before - now, before))
  )
}

/** The people whom no source's count has stood for: their card is off, they left the scope, or were empty already. */
function massDeletion({ config, snapshot, people }: Planning, deleted: ReadonlySet<Person>): string[] {
  const uncounted = [...deleted].filter((person) => sourcesOfLost(person, snapshot.sources).length === 0)
  const deletion = (count: number) =>
    `deleteEmpty would delete ${count} of the ${snapshot.stored.length} Fusion accounts`

  // A card that is off loses all of its source at once, and is often turned on again.
  const ofFormerSources = uncounted.filter(({ lost }) => lost.length > 0)
  const formerIds = new Set(ofFormerSources.flatMap(({ lost }) => lost.map(sourceIdIn)))
  const lostLinks = people.all.flatMap(({ lost }) => lost.filter((key) => formerIds.has(sourceIdIn(key))))
  if (lostLinks.length >= FEWEST_OF_A_WHOLE_SOURCE) {
    return [
      `${deletion(ofFormerSources.length)}, whose source has no enabled card. They would come back with new ids. ` +
        `Turn the card on again. If they should go, ${WAY_PAST}.`,
    ]
  }

  const limit = limitOf(config)
  if (!isOverLimit(uncounted.length, snapshot.stored.length, limit)) return []
  return [
    `${deletion(uncounted.length)}, which is over ${describeLimit(limit)}. They have left the scope, or have no ` +
      `account that keeps them. Look at identityScopeQuery. If they should go, ${WAY_PAST}.`,
  ]
}

function sourceIdIn(reference: string): string | undefined {
  return splitKey(reference)?.sourceId
}

export function warnOfDeleteThreshold({ snapshot, notices }: Planning, listed: readonly Person[]): void {
  const { deleteThreshold = 100 } = snapshot.fusionSource
  const leftOut = snapshot.stored.length - listed.filter(({ stored }) => stored).length
  if (100 * leftOut <= deleteThreshold * snapshot.stored.length) return

  notices.warn(
    'Delete threshold',
    `This run leaves out ${leftOut} of ${counted(snapshot.stored.length, 'Fusion account')}, which is over the source's deleteThreshold of ${deleteThreshold} %. ISC will delete none of them until you raise it.`,
  )
}
