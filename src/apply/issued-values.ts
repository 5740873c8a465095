// The counters, and the retired and pending values. They must be saved before an account is sent, or a value could go out twice.
import { isDeepStrictEqual } from 'node:util'
import { STATE_KEYS } from '../config/settings/table'
import { retiredEntries } from '../define/retired-values'
import { type Attributes, readList, valueOf } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import type { SourceState } from '../plan/snapshot'
import { type Pending, digestIn } from '../plan/unique/pending-values'
import { distinct } from '../values/order'

type Issuing = Pick<Plan, 'snapshot' | 'counters' | 'retired' | 'issued' | 'pending'>

/** What to write, given the source's state as it is now. Throws if another command has spoilt the plan meanwhile. */
export function changesOfIssuing(plan: Issuing, current: SourceState): Attributes {
  const conflict = conflictOf(plan, current)
  if (conflict) throw new FusionError('refused', `${conflict}. Nothing was sent: run it again.`)

  const grown = [...plan.retired].flatMap(([name, entries]) => {
    const known = distinct(readList(valueOf(current.retired, name)))
    const merged = distinct([...known, ...entries])
    return merged.length > known.length ? [[name, merged] as const] : []
  })
  return {
    ...(Object.keys(plan.counters).length > 0 && {
      [STATE_KEYS.counters]: { ...current.counters, ...plan.counters },
    }),
    ...(grown.length > 0 && { [STATE_KEYS.retired]: { ...current.retired, ...Object.fromEntries(grown) } }),
    ...changesOfPending(plan.pending, current),
  }
}

function changesOfPending({ list, added, settled }: Pending, { pendingOfRequests }: SourceState): Attributes {
  const ofRequests = list === 'pendingOfRequests' ? added : new Map<string, string[]>()
  const lists = distinct([...Object.keys(pendingOfRequests), ...ofRequests.keys()]).flatMap((name) => {
    const fresh = ofRequests.get(name) ?? []
    const kept = readList(valueOf(pendingOfRequests, name)).filter(
      (entry) => !settled.has(entry) && !fresh.map(digestIn).includes(digestIn(entry)),
    )
    return kept.length + fresh.length > 0 ? [[name, [...kept, ...fresh]] as const] : []
  })
  return {
    ...(ofRequests.size + settled.size > 0 && { [STATE_KEYS.pendingOfRequests]: Object.fromEntries(lists) }),
    ...(list === 'pendingOfRun' &&
      added.size > 0 && { [STATE_KEYS.pendingOfRun]: Object.fromEntries(added) }),
  }
}

export function hasChangesOfIssuing(plan: Issuing): boolean {
  return Object.keys(changesOfIssuing(plan, plan.snapshot.state)).length > 0
}

export function conflictOf(
  { snapshot: { state }, counters, issued }: Issuing,
  current: SourceState,
): string | undefined {
  const moved = Object.keys(counters).find(
    (name) => !isDeepStrictEqual(valueOf(current.counters, name), valueOf(state.counters, name)),
  )
  if (moved) return `Another command moved the counter of "${moved}" while this one ran`

  for (const [name, values] of issued) {
    const [before, now] = [state, current].map((each) => entriesAgainst(each, name))
    const since = new Set([...now!].filter((entry) => !before!.has(entry)).map(digestIn))
    if (since.size > 0 && retiredEntries(values.map(({ value }) => value)).some((entry) => since.has(entry)))
      return `Another command issued or retired a value of "${name}" that this one was about to issue`
  }
  return undefined
}

function entriesAgainst(
  { retired, pendingOfRequests, pendingOfRun }: SourceState,
  name: string,
): Set<string> {
  return new Set([retired, pendingOfRequests, pendingOfRun].flatMap((list) => readList(valueOf(list, name))))
}
