// The changes to managed accounts that follow from a plan.
import type { ManagedAccount } from '../model/accounts'
import type { IdentityId } from '../model/ids'
import type { Person } from './person'
import { type Planning, cardOf } from './planning'

export interface Correlation {
  readonly account: ManagedAccount
  readonly identityId: IdentityId
}

/** An account that ISC has correlated to anyone is never patched: that correlation stands. */
export function possibleCorrelations({ accounts, identityId }: Person): Correlation[] {
  if (!identityId) return []
  return accounts.filter((account) => !account.identityId).map((account) => ({ account, identityId }))
}

export function correlationsFor(planning: Planning, people: readonly Person[]): Correlation[] {
  return people
    .flatMap(possibleCorrelations)
    .filter(({ account }) => cardOf(planning, account).correlationMode === 'correlate')
}

export function accountsToDisable(planning: Planning): ManagedAccount[] {
  return planning.accounts.all.filter((account) => {
    const outcome = planning.outcomes.get(account.key)
    const isOrphan = outcome?.kind === 'unmatched' && outcome.how === 'orphan' && !account.identityId
    return isOrphan && !account.disabled && cardOf(planning, account).disableNonMatchingAccounts
  })
}
