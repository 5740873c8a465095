// `deferLookAlikes`. A form offers only people who have an identity. If the right one is yet to get theirs, the
// reviewer's honest "none of these" makes that person a second time, or leaves their account nobody's for good.
import type { ManagedAccount } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import { type Planning, cardOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import { newcomerOf } from './matcher'
import { type Matcher, searchFor } from './pool'

/** Defers each new review whose account also looks like someone who cannot be offered yet. */
export function* deferLookAlikes(planning: Planning, matcher: Matcher): Steps {
  const { config, accounts, people, outcomes } = planning
  if (!config.deferLookAlikes) return

  const isUnasked = ({ key }: ManagedAccount) => {
    const outcome = outcomes.get(key)
    return outcome?.kind === 'review' && outcome.why !== 'pending'
  }
  // Only matchAutoLink keeps these from a link. If they waited, a person's accounts would take a run each.
  const isSure = ({ key }: ManagedAccount) => {
    const outcome = outcomes.get(key)
    return outcome?.kind === 'review' && outcome.why === 'linking-off'
  }
  const unasked = accounts.all.filter((account) => isUnasked(account) && !isSure(account))
  if (unasked.length === 0) return

  const peopleToBe = matcher.emptyPool()
  for (const person of people.all.filter(({ identityId }) => !identityId)) peopleToBe.add(person)
  for (const account of accounts.all) {
    const { kind, rehire } = outcomes.get(account.key) ?? {}
    // One that a rehire key has deferred may be waiting for that very review.
    const isUndecided = (kind === 'deferred' && !rehire) || (kind === 'review' && !isUnasked(account))
    if (isUndecided && makesPeople(planning, account)) peopleToBe.add(draftOf(planning, account))
    yield
  }

  // Each waits only for those before it, so no two wait for each other.
  unasked.sort((a, b) => Number(makesPeople(planning, b)) - Number(makesPeople(planning, a)))
  for (const account of unasked) {
    const newcomer = newcomerOf(planning, account)
    const { candidates, comparisons } = yield* searchFor(peopleToBe, newcomer)

    if (candidates.length > 0) {
      const heldBack = outcomes.get(account.key)?.analysis?.candidates
      outcomes.set(account.key, { kind: 'deferred', analysis: { candidates, comparisons }, heldBack })
    }
    if (makesPeople(planning, account)) peopleToBe.add(newcomer.draft)
  }
}

export function makesPeople(planning: Planning, account: ManagedAccount): boolean {
  return cardOf(planning, account).sourceType === 'authoritative'
}
