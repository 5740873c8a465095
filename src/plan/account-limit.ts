// `accountLimit` lets a source's accounts in a batch at a time.
import { valueOf } from '../model/attributes'
import type { ManagedKey } from '../model/ids'
import { compareText } from '../values/order'
import type { Planning } from './planning'

export interface Admission {
  /** Beyond this run's batch. The limit never unlinks, so it applies only to those with no person or review. */
  readonly waiting: ReadonlySet<ManagedKey>
  /** The new totals, by source name. */
  readonly admitted: Readonly<Record<string, number>>
}

export function admitAccounts({ config, snapshot, accounts }: Planning): Admission {
  const { admitsOldestFirst } = config.behaviour
  const waiting = new Set<ManagedKey>()
  const admitted = new Map<string, number>()

  for (const [rank, { name, accountLimit }] of config.sources.entries()) {
    if (accountLimit === undefined) continue

    const ofSource = accounts.all
      .filter(({ source }) => source.rank === rank)
      .sort((a, b) => (admitsOldestFirst && (a.created ?? 0) - (b.created ?? 0)) || compareText(a.id, b.id))
    const before = Math.max(0, Number(valueOf(snapshot.state.admitted, name)) || 0)
    const count = before + accountLimit
    for (const { key } of ofSource.slice(count)) waiting.add(key)
    admitted.set(name, Math.max(admitsOldestFirst ? before : 0, Math.min(count, ofSource.length)))
  }
  return { waiting, admitted: Object.fromEntries(admitted) }
}
