// Chooses the match model.
import type { ManagedAccount } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import { inChunks } from '../../values/order'
import { LearnedMatcher } from '../learned/learned-matcher'
import type { Candidate } from '../outcome'
import type { PlanContext, Planning } from '../planning'
import { draftOf } from '../refresh/refresh'
import type { AccountReview } from '../reviews/open-reviews'
import type { Matcher, Newcomer, Reach, Seeker } from './pool'
import { WeightedMatcher } from './weighted-matcher'

export const DRAFTS_AT_ONCE = 256

export function matcherFor(planning: Planning, reviews: Iterable<AccountReview> = []): Matcher {
  if (planning.config.matchModel === 'weighted') return new WeightedMatcher(planning)

  const declaredNew = [...reviews].filter(({ decision }) => decision && !decision.linkTo)
  return new LearnedMatcher(planning, new Set(declaredNew.map(({ account }) => account.key)))
}

export function newcomerOf(planning: PlanContext, account: ManagedAccount): Newcomer {
  return { account, draft: draftOf(planning, account) }
}

/** Tells of each account's nearest known people, best first, whether they match or not. Its owner is left out. */
export function* visitNearestPeople(
  planning: Planning,
  accounts: readonly ManagedAccount[],
  { hidesEvidence, ...reach }: Reach & Pick<Seeker, 'hidesEvidence'>,
  visit: (account: ManagedAccount, nearest: readonly Candidate[]) => void,
): Steps {
  if (accounts.length === 0) return
  const pool = matcherFor(planning).knownPool(reach)

  for (const batch of inChunks(accounts, DRAFTS_AT_ONCE)) {
    const found = yield* pool.search(
      batch.map((account) => ({ ...newcomerOf(planning, account), hidesEvidence })),
    )
    for (const [at, account] of batch.entries()) visit(account, found[at]?.candidates ?? [])
  }
}
