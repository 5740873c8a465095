import { ORIGIN_SOURCE_TOKEN } from '../config/cross-checks'
import type { ManagedAccount } from '../model/accounts'
import { hasValue, textOf, valueOf } from '../model/attributes'
import type { IdentityId } from '../model/ids'
import { compareText } from '../values/order'
import { merge, takesFirst } from './merge'
import type { Target } from './targets'

/** One person's accounts, in the order in which Map reads them. */
export interface MapInput {
  readonly accounts: readonly ManagedAccount[]
  readonly main: ManagedAccount | undefined
  readonly originSource: string | undefined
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

export function mapValue(target: Target, input: MapInput): unknown {
  const values: unknown[] = []
  for (const account of accountsToRead(target, input)) {
    for (const name of target.readFrom) {
      const value = offeredBy(account, name)
      if (!hasValue(value)) continue

      values.push(value)
      if (takesFirst(target.merge)) return merge(target.merge, values)
    }
  }
  return merge(target.merge, values)
}

function offeredBy(account: ManagedAccount, name: string): unknown {
  return name === 'IIQDisabled' ? account.disabled : valueOf(account.attributes, name)
}

function accountsToRead(
  { source }: Target,
  { accounts, main, originSource }: MapInput,
): readonly ManagedAccount[] {
  if (!source) return accounts

  const from = (name: string | undefined) => accounts.filter((account) => account.source.name === name)
  if (source !== ORIGIN_SOURCE_TOKEN) return from(source)
  if (main) return from(main.source.name)
  return [...from(originSource), ...accounts.filter((account) => account.source.name !== originSource)]
}
