// ISC stores a reply some time after the command has ended. Until then, only the source's state tells the next command
// that a value is taken. Each entry is the value's digest, the time in minutes, and the identity id or key of
// whoever got it.

import { retiredEntries } from '../../define/retired-values'
import { NOBODY } from '../../define/taken-values'
import { type Attributes, readList, valueOf } from '../../model/attributes'
import { DAY_MS, MINUTE_MS } from '../../values/dates'
import { distinct } from '../../values/order'
import { lazily } from '../../values/remember'
import type { Person } from '../person'
import type { Planning } from '../planning'
import type { SourceState } from '../snapshot'
import type { Issued } from './waiting-values'

const LIFETIME_MS = 7 * DAY_MS
/** A request may have listed the accounts before the value was stored, and not have read the state again yet. */
const LONGEST_REQUEST_MS = 60 * MINUTE_MS
/** The source's settings would grow too large with those of a first load. */
const MOST_OF_A_RUN = 1000

/** How a command changes the pending values. */
export interface Pending {
  /** An aggregation's own entries take the place of the last one's. Those of requests add up. */
  readonly list: 'pendingOfRun' | 'pendingOfRequests'
  /** By unique attribute. */
  readonly added: ReadonlyMap<string, readonly string[]>
  /** The entries of requests that are needed no more. */
  readonly settled: ReadonlySet<string>
}

export function digestIn(entry: string): string {
  return read(entry).digest
}

/** A run repeats what the last one issued, if ISC has discarded that, so only a request heeds the run's entries. */
export function pendingHolders(
  planning: Planning,
  name: string,
  { heedsRun }: { heedsRun: boolean },
): Map<string, object> {
  const { pendingOfRequests, pendingOfRun } = planning.snapshot.state
  const entries = [pendingOfRequests, heedsRun ? pendingOfRun : {}].flatMap((list) => entriesOf(list, name))
  const findHolder = holderFinder(planning)

  return new Map(
    entries
      .map(read)
      .filter(({ at }) => planning.now - at < LIFETIME_MS)
      .map(({ digest, holder }) => [digest, findHolder(holder) ?? NOBODY]),
  )
}

export function pendingAfterRun(planning: Planning, issued: Issued['issued']): Pending {
  const unclaimed = new Map(
    [...issued].map(([name, values]) => [name, values.filter(({ isKept }) => !isKept)]),
  )
  const count = [...unclaimed.values()].flat().filter(({ drawn }) => !drawn).length
  const added = count <= MOST_OF_A_RUN ? entriesFor(planning, unclaimed) : new Map()
  return { list: 'pendingOfRun', added, settled: settledEntries(planning, 0) }
}

export function pendingAfterRequest(planning: Planning, issued: Issued['issued']): Pending {
  const added = entriesFor(planning, issued)
  const settled = added.size > 0 ? settledEntries(planning, LONGEST_REQUEST_MS) : new Set<string>()
  return { list: 'pendingOfRequests', added, settled }
}

/** The later state, with the entries that were dropped since the earlier: the accounts may have been listed in between. */
export function withEarlierPending(earlier: SourceState, later: SourceState): SourceState {
  const united = (list: Pending['list']) =>
    Object.fromEntries(
      Object.keys({ ...earlier[list], ...later[list] }).map((name) => [
        name,
        distinct([earlier, later].flatMap((state) => entriesOf(state[list], name))),
      ]),
    )
  return { ...later, pendingOfRequests: united('pendingOfRequests'), pendingOfRun: united('pendingOfRun') }
}

/** A number of a sequence needs none, as its counter is saved. */
function entriesFor({ now }: Planning, issued: Issued['issued']): Pending['added'] {
  const minutes = Math.floor(now / MINUTE_MS)
  const lists = [...issued].map(([name, values]) => {
    const entries = values.flatMap(({ value, drawn, holder }) => {
      const { stored, key = '', identityId = key } = holder as Person
      const known = retiredEntries(valueOf(stored?.attributes ?? {}, name))
      const digests = drawn ? [] : retiredEntries(value).filter((digest) => !known.includes(digest))
      return digests.map((digest) => `${digest} ${minutes} ${identityId}`)
    })
    return [name, entries] as const
  })
  return new Map(lists.filter(([, entries]) => entries.length > 0))
}

function settledEntries(planning: Planning, leastAgeMs: number): Set<string> {
  const { now, snapshot } = planning
  const list = snapshot.state.pendingOfRequests
  const findHolder = holderFinder(planning)

  return new Set(
    Object.keys(list).flatMap((name) =>
      entriesOf(list, name).filter((entry) => {
        const { digest, at, holder } = read(entry)
        const stored = retiredEntries(valueOf(findHolder(holder)?.stored?.attributes ?? {}, name))
        return now - at >= (stored.includes(digest) ? leastAgeMs : LIFETIME_MS)
      }),
    ),
  )
}

/** A baseline's origin is its identity's id, also before ISC has correlated it. */
function holderFinder({ people }: Planning): (holder: string) => Person | undefined {
  const byName = lazily(
    () =>
      new Map(
        people.all.flatMap((person) =>
          [person.originAccount, person.stored?.key, person.identityId].map(
            (name) => [name, person] as const,
          ),
        ),
      ),
  )
  return (holder) => byName().get(holder)
}

function entriesOf(list: Attributes, name: string): string[] {
  return readList(valueOf(list, name))
}

function read(entry: string): { digest: string; at: number; holder: string } {
  const [digest = '', minutes, ...holder] = entry.split(' ')
  return { digest, at: (Number(minutes) || 0) * MINUTE_MS, holder: holder.join(' ') }
}
