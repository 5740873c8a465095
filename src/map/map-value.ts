import { ORIGIN_SOURCE_TOKEN } from '../config/cross-checks'
import type { Identity, ManagedAccount } from '../model/accounts'
import { type Attributes, hasValue, textOf, valueOf } from '../model/attributes'
import type { IdentityId } from '../model/ids'
import { compareText } from '../values/order'
import { firstItemOf, merge, readsOneAccount, takesFirst } from './merge'
import type { Target } from './targets'

/** What Map reads a value from. Only a baseline's identity counts as one. */
export type Supplier = ManagedAccount | Identity

/** One person's accounts, in the order in which Map reads them. */
export interface MapInput {
  readonly accounts: readonly ManagedAccount[]
  readonly main: ManagedAccount | undefined
  readonly originSource: string | undefined
  /** What the person was made from, while it is there. */
  readonly origin?: Supplier
  /** Read after all the accounts. */
  readonly identity?: Identity
  /** What a target that cannot be mapped keeps. */
  readonly stored?: Attributes
}

/** Active accounts first; then source order; within a source, correlated accounts first. */
export function inSourceOrder(
  accounts: readonly ManagedAccount[],
  identityId: IdentityId | undefined,
): readonly ManagedAccount[] {
  if (accounts.length < 2) return accounts

  const isMissing = (account: ManagedAccount) => Number(!identityId || account.identityId !== identityId)
  const isInactive = (account: ManagedAccount) => Number(account.isActive === false)
  return [...accounts].sort(
    (a, b) =>
      isInactive(a) - isInactive(b) ||
      a.source.rank - b.source.rank ||
      isMissing(a) - isMissing(b) ||
      compareText(a.id, b.id),
  )
}

/** A `mainAccount` that names none of the accounts has no effect. */
export function withMainFirst(input: MapInput, mainAccount: unknown): MapInput {
  const reference = textOf(mainAccount).trim()
  const main = reference
    ? input.accounts.find(({ key, id }) => key === reference || id === reference)
    : undefined
  if (!main) return input
  return { ...input, main, accounts: [main, ...input.accounts.filter((account) => account !== main)] }
}

/** False while all that the target would read is gone. Its stored value then stands. */
export function canMap(target: Target, input: MapInput): boolean {
  if (input.accounts.length > 0 && !readsOneAccount(target.merge)) return true
  return suppliersOf(target, input).length > 0
}

export function mapValue(target: Target, input: MapInput): unknown {
  const results = target.earlier && earlierResults(target.earlier, input)
  const suppliers = suppliersOf(target, input)
  if (results && suppliers.length === 0) return merge(target.merge, [...results.values()])

  const values: unknown[] = []
  for (const supplier of suppliers) {
    for (const name of target.readFrom) {
      const value = results?.get(name) ?? offeredBy(supplier, name)
      if (!hasValue(value)) continue

      if (takesFirst(target.merge)) return firstItemOf(value)
      values.push(value)
    }
  }
  return merge(target.merge, values)
}

/** Only those that have a value. */
function earlierResults(targets: readonly Target[], input: MapInput): Map<string, unknown> {
  const results = new Map<string, unknown>()
  for (const target of targets) {
    const result = canMap(target, input) ? mapValue(target, input) : valueOf(input.stored ?? {}, target.name)
    if (hasValue(result)) results.set(target.name, result)
  }
  return results
}

export function offeredBy(supplier: Supplier, name: string): unknown {
  return name === 'IIQDisabled' ? supplier.disabled : valueOf(supplier.attributes, name)
}

/** In the order of preference. */
export function suppliersOf(target: Target, input: MapInput): readonly Supplier[] {
  const { accounts, main, origin, identity } = input
  if (readsOneAccount(target.merge)) {
    const only = target.merge === 'mainAccount' ? (main ?? origin) : origin
    return only ? [only] : []
  }

  return target.source ? suppliersIn(target.source, input) : thenIdentity(accounts, identity)
}

function thenIdentity(
  accounts: readonly ManagedAccount[],
  identity: Identity | undefined,
): readonly Supplier[] {
  return identity ? [...accounts, identity] : accounts
}

function suppliersIn(
  source: string,
  { accounts, main, originSource, identity }: MapInput,
): readonly Supplier[] {
  const from = (name: string | undefined) => accounts.filter((account) => account.source.name === name)
  if (source !== ORIGIN_SOURCE_TOKEN) return from(source)
  if (main) return from(main.source.name)
  return thenIdentity(
    [...from(originSource), ...accounts.filter((account) => account.source.name !== originSource)],
    identity,
  )
}
