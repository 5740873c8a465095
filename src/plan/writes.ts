// The changes to managed accounts that follow from a plan.
import { type ManagedAccount, labelOf } from '../model/accounts'
import { FusionError } from '../model/fusion-error'
import type { IdentityId } from '../model/ids'
import { hasNothingToCompare } from './guards/unfit-accounts'
import { type Person, ownAccountsOf } from './person'
import { type Planning, cardOf } from './planning'
import { draftOf } from './refresh/refresh'

export interface Correlation {
  readonly account: ManagedAccount
  readonly identityId: IdentityId
}

/** An account that ISC has correlated to anyone is never patched: that correlation stands. */
export function possibleCorrelations(person: Person): Correlation[] {
  const { identityId } = person
  if (!identityId) return []
  return ownAccountsOf(person)
    .filter((account) => !account.identityId)
    .map((account) => ({ account, identityId }))
}

export function correlationsFor(planning: Planning, people: readonly Person[]): Correlation[] {
  return people
    .flatMap(possibleCorrelations)
    .filter(({ account }) => cardOf(planning, account).correlationMode === 'correlate')
}

/** A join's correlations stand in place of any others of the same accounts. */
export function correlationsWith(
  planning: Planning,
  listed: readonly Person[],
  ofJoins: readonly Correlation[],
): Correlation[] {
  const ordinary = correlationsFor(planning, listed)
  if (ofJoins.length === 0) return ordinary

  const sent = new Set(listed.map(({ identityId }) => identityId))
  const joined = new Set(ofJoins.map(({ account }) => account))
  return [
    ...ofJoins.filter(({ identityId }) => sent.has(identityId)),
    ...ordinary.filter(({ account }) => !joined.has(account)),
  ]
}

/** What the action `correlated` patches: the accounts of `correlate` sources, or else all that are missing. */
export function requestedCorrelations(planning: Planning, person: Person): Correlation[] {
  if (!person.identityId && person.accounts.length > 0) {
    throw new FusionError(
      'refused',
      'It belongs to no identity, so its accounts cannot be correlated. Correlate the Fusion account in ISC first.',
    )
  }
  const ofCorrelateSources = correlationsFor(planning, [person])
  return ofCorrelateSources.length > 0 ? ofCorrelateSources : possibleCorrelations(person)
}

export function accountsToDisable(planning: Planning): ManagedAccount[] {
  return planning.accounts.all.filter((account) => {
    const outcome = planning.outcomes.get(account.key)
    const isOrphan = outcome?.kind === 'unmatched' && outcome.how === 'orphan' && !account.identityId
    if (!isOrphan || account.disabled || !cardOf(planning, account).disableNonMatchingAccounts) return false
    if (!hasNothingToCompare(planning, draftOf(planning, account).values)) return true

    planning.notices.warnForNow(
      'Not disabled',
      `${labelOf(account)} is not disabled: it has nothing that Match compares, so it could be anyone's. Map its columns.`,
    )
    return false
  })
}
