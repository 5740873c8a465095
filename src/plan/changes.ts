// What a run changes in the tenant. The log, the reports and the guards all go by this one list.
import { type ManagedAccount, storedReferences } from '../model/accounts'
import { areAlike, hasValue, valueOf } from '../model/attributes'
import { cast } from '../model/cast'
import type { ManagedKey } from '../model/ids'
import { CONNECTOR_ATTRIBUTES } from '../model/schema'
import { compareText } from '../values/order'
import type { Person } from './person'
import type { PlanContext } from './planning'
import type { Correlation } from './writes'

export const CHANGE_KINDS = [
  'created',
  'deleted',
  'linked',
  'unlinked',
  'correlated',
  'uncorrelated',
  'disabled',
  'issued',
  'renewed',
  'value',
] as const

export interface ValueChange {
  readonly attribute: string
  readonly before: unknown
  readonly after: unknown
}

export type Change =
  | { readonly kind: 'created' | 'deleted'; readonly person: Person }
  /** `account` is a managed key, or the raw id that an older connector stored. */
  | { readonly kind: 'linked' | 'unlinked'; readonly person: Person; readonly account: string }
  | { readonly kind: 'correlated' | 'uncorrelated' | 'disabled'; readonly account: ManagedKey }
  | ({ readonly kind: 'issued' | 'renewed' | 'value'; readonly person: Person } & ValueChange)

export interface Changing extends Pick<PlanContext, 'config' | 'snapshot' | 'people' | 'accounts'> {
  readonly listed: readonly Person[]
  readonly correlations: readonly Correlation[]
  readonly toUncorrelate: readonly ManagedAccount[]
  readonly toDisable: readonly ManagedAccount[]
}

export interface ChangeCounts {
  readonly byKind: Readonly<Record<Change['kind'], number>>
  /** `emptied` leaves out those who lost an account, which is then the cause. */
  readonly values: readonly {
    readonly attribute: string
    readonly changed: number
    readonly emptied: number
  }[]
}

/** A first load has several for each person, so they are made as they are read. */
export function* changesOf(plan: Changing): Generator<Change> {
  const { config, snapshot, accounts, listed } = plan
  const { schema } = snapshot
  const identifiers = new Set([
    schema.identityAttribute,
    schema.displayAttribute,
    ...config.uniqueAttributeDefinitions.map(({ name }) => name),
  ])
  const reverse = config.sources.flatMap((card) =>
    card.correlationMode === 'reverse' ? card.correlationAttribute : [],
  )
  const ofValues = schema.attributes.filter(
    ({ name }) => !CONNECTOR_ATTRIBUTES.has(name) && !reverse.includes(name),
  )
  const ofIdentifiers = ofValues.filter(({ name }) => identifiers.has(name))

  for (const person of listed) {
    const { stored } = person
    if (!stored) yield { kind: 'created', person }
    else if (!mayHaveChanged(plan, person)) continue

    const before = stored ? storedReferences(stored).map((each) => accounts.find(each)?.key ?? each) : []
    const after = [...person.accounts.map(({ key }): string => key), ...person.carriedIds]
    for (const account of after) if (!before.includes(account)) yield { kind: 'linked', person, account }
    for (const account of before) if (!after.includes(account)) yield { kind: 'unlinked', person, account }

    const [was, { values }] = [stored?.attributes ?? {}, person]
    for (const declared of stored ? ofValues : ofIdentifiers) {
      const change = valueChange(
        declared.name,
        valueOf(was, declared.name),
        cast(valueOf(values, declared.name), declared),
      )
      if (!change) continue

      const kind = hasValue(change.before) ? 'renewed' : 'issued'
      yield { kind: identifiers.has(declared.name) ? kind : 'value', person, ...change }
    }
  }

  if (listed.filter(({ stored }) => stored).length < snapshot.stored.length) {
    const staying = new Set(listed)
    for (const person of plan.people.all)
      if (person.stored && !staying.has(person)) yield { kind: 'deleted', person }
  }
  for (const { key } of plan.toUncorrelate) yield { kind: 'uncorrelated', account: key }
  for (const { account } of plan.correlations) yield { kind: 'correlated', account: account.key }
  for (const { key } of plan.toDisable) yield { kind: 'disabled', account: key }
}

export function valueChange(attribute: string, before: unknown, after: unknown): ValueChange | undefined {
  return areAlike(before, after) ? undefined : { attribute, before: before ?? null, after: after ?? null }
}

/** It spares unpacking everyone on a quiet night. */
function mayHaveChanged({ people }: Changing, person: Person): boolean {
  return person.hasNewValues || person.wasRefreshed || hasLostAnAccount(person) || people.isFolded(person)
}

function hasLostAnAccount({ lost, departed }: Person): boolean {
  return lost.length + departed.length > 0
}

export function countChanges(changes: Iterable<Change>): ChangeCounts {
  const byKind = Object.fromEntries(CHANGE_KINDS.map((kind) => [kind, 0])) as Record<Change['kind'], number>
  const values = new Map<string, { attribute: string; changed: number; emptied: number }>()

  for (const change of changes) {
    byKind[change.kind]++
    if (change.kind !== 'value') continue

    const { attribute, after, person } = change
    const tally = values.get(attribute) ?? { attribute, changed: 0, emptied: 0 }
    values.set(attribute, tally)
    tally.changed++
    if (!hasValue(after) && !hasLostAnAccount(person)) tally.emptied++
  }
  return { byKind, values: [...values.values()].sort((a, b) => compareText(a.attribute, b.attribute)) }
}
