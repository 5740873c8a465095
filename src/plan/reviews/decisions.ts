// Applies reviewers' answers.
import { type Identity, emailOf, labelOf } from '../../model/accounts'
import type { Decision } from '../../review/answer'
import { associatedLine, personFor } from '../baselines'
import { withholdIfUnfit } from '../guards/unfit-accounts'
import { type Person, grantStatus } from '../person'
import { type Planning, cardOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import type { AccountReview } from './open-reviews'

export function applyLinkDecision(planning: Planning, { account, decision }: AccountReview): void {
  if (!decision?.linkTo) return
  const { people, snapshot, outcomes } = planning

  const identity = snapshot.identities.get(decision.linkTo)
  const person = identity ? personFor(planning, identity) : people.ofIdentity(decision.linkTo)
  if (!person) throw new Error(`The identity chosen for ${labelOf(account)} was not loaded`)

  const by = reviewerName(planning, decision)
  const lines = {
    authoritative: `Set ${labelOf(account)} as authorized by ${by}`,
    record: `Assigned record ${labelOf(account)} to existing identity by ${by}`,
    orphan: `Assigned orphan account ${labelOf(account)} to existing identity by ${by}`,
  }
  people.link(account, person, lines[cardOf(planning, account).sourceType])
  grantStatus(person, 'authorized')
  outcomes.set(account.key, { kind: 'linked', person, how: 'reviewer' })
}

/** Gives the new person, if the account's source makes people. */
export function applyNoMatchDecision(
  planning: Planning,
  { account, decision }: AccountReview,
): Person | undefined {
  if (!decision || decision.linkTo) return undefined

  const { sourceType } = cardOf(planning, account)
  if (sourceType !== 'authoritative') {
    planning.outcomes.set(account.key, { kind: 'unmatched', how: sourceType })
    return undefined
  }

  const person = draftOf(planning, account)
  const withheld = withholdIfUnfit(planning, account, person)
  if (withheld) {
    planning.outcomes.set(account.key, withheld)
    return undefined
  }

  person.disabled = false
  person.addHistory(
    `Set ${labelOf(account)} as new account by ${reviewerName(planning, decision)}`,
    associatedLine(account),
  )
  grantStatus(person, 'manual')
  planning.people.add(person)
  planning.outcomes.set(account.key, { kind: 'created', person, how: 'reviewer' })
  return person
}

export function reviewerName({ snapshot }: Pick<Planning, 'snapshot'>, { by }: Decision): string {
  const reviewer: Identity | undefined = by && snapshot.identities.get(by)
  return (reviewer && (reviewer.displayName || emailOf(reviewer))) || 'Unknown reviewer'
}
