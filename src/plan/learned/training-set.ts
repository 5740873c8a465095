// Picks the accounts that the model learns from.
import type { TrainingAccount } from '../../match/learned/fitting'
import { sampleOf } from '../../match/learned/sample'
import type { ManagedAccount } from '../../model/accounts'
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import { goesToMatch, isOpen } from '../matching/candidates'
import { isBaseline } from '../person'
import { type Planning, cardOf } from '../planning'
import type { Roster } from './roster'

/** More would move no rate by as much as a hundredth. */
const MOST_NEW = 5000
const MOST_LINKED = 2500

/** The accounts that Match may score. */
export function openAccounts(planning: Planning): ManagedAccount[] {
  return planning.accounts.all.filter(
    (account) => isOpen(planning, account) && goesToMatch(cardOf(planning, account)),
  )
}

export interface TrainingScope {
  /** Those that a reviewer has found to be nobody's. */
  readonly declaredNew: ReadonlySet<ManagedKey>
  /** An account that was there before this time has had its chance, and is a leftover. */
  readonly since: number
}

export function* trainingSetOf(
  planning: Planning,
  known: Roster,
  { declaredNew, since }: TrainingScope,
): Steps<TrainingAccount[]> {
  const { profiles } = known
  const trainingSet: TrainingAccount[] = []

  yield* eachOf('Learning', sampleOf(openAccounts(planning), MOST_NEW), (account) => {
    trainingSet.push({
      account: profiles.ofAccount(account),
      owner: declaredNew.has(account.key) ? 'nobody' : undefined,
      isAllowed: known.openTo(account),
      isSettled: account.modified < since && !declaredNew.has(account.key),
    })
  })

  yield* eachOf('Learning', sampleOf(linkedAccounts(planning), MOST_LINKED), (account) => {
    const person = planning.people.ownerOf(account)!
    const row = known.rowOf(person)
    const profile = profiles.without(person, account)
    if (row === undefined || !profile) return

    // An identity that only repeats its one account was most likely made from it, and is no second record.
    const own = profiles.ofAccount(account)
    const isEcho = person.accounts.length === 1 && own.join() === profile.join()
    if (!isEcho) trainingSet.push({ account: own, owner: { row, profile }, isSettled: true })
  })
  return trainingSet
}

/** A person's first account is what the others are compared with, unless they began as an identity. */
function linkedAccounts(planning: Planning): ManagedAccount[] {
  return planning.accounts.all.filter((account) => {
    const person = planning.people.ownerOf(account)
    return person !== undefined && (isBaseline(person) || person.accounts[0] !== account)
  })
}
