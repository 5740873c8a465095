// Works out which forms to raise, and who has yet to be asked.
import type { ManagedAccount } from '../../model/accounts'
import type { Attributes } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import type { Steps } from '../../model/steps'
import { candidatesOn } from '../../review/answer'
import { distinct } from '../../values/order'
import type { Matcher, Newcomer } from '../matching/pool'
import type { Candidate } from '../outcome'
import type { Planning } from '../planning'
import { draftOf } from '../refresh/refresh'
import type { AccountReview, StoredReviews } from './open-reviews'
import { type FormToSend, formsToSend } from './review-forms'
import { isQueued } from './review-queue'
import type { Reviewers } from './reviewers'

/** A review that is open after this run. */
export interface ReviewRequest {
  readonly account: ManagedAccount
  /** The account after Map and Define. */
  readonly values: Attributes
  /** With the values that they were scored on: an exact match later in the run may change them. */
  readonly candidates: readonly (Candidate & { values: Attributes })[]
  /** Reviewers who have no open instance. */
  readonly toAsk: readonly IdentityId[]
  /** The definitions through which they are asked. */
  readonly forms: readonly FormToSend[]
  /** Set if the review was open before this run. */
  readonly pending: AccountReview | undefined
}

export function* reviewRequests(
  planning: Planning,
  matcher: Matcher,
  reviews: StoredReviews,
  reviewers: Reviewers,
): Steps<ReviewRequest[]> {
  const unsent = new Map(
    reviews.spentForms.filter(({ instances }) => instances.length === 0).map((form) => [form.name, form]),
  )

  const requests: ReviewRequest[] = []
  for (const account of planning.accounts.all) {
    const outcome = planning.outcomes.get(account.key)
    if (outcome?.kind !== 'review' || isQueued(outcome)) continue

    const pending = reviews.live.get(account.key)
    const draft = draftOf(planning, account)
    const { values } = draft
    const scored = outcome.analysis?.candidates ?? rescore(planning, matcher, { account, draft }, pending)
    const candidates = scored.map((candidate) => ({ ...candidate, values: candidate.person.values }))

    const asked = pending?.open.map(({ instance }) => instance.recipient) ?? []
    const toAsk = (reviewers[account.source.rank] ?? []).filter((reviewer) => !asked.includes(reviewer))
    const forms = formsToSend(planning, { account, candidates, toAsk, pending }, unsent)
    requests.push({ account, values, candidates, toAsk, forms, pending })
    yield
  }
  return requests
}

/** The identities on the form, whether or not they still have a Fusion account. */
export function identitiesOffered({ pending, candidates }: ReviewRequest): IdentityId[] {
  if (pending) return pending.open.flatMap(({ instance }) => candidatesOn(instance))
  return candidates.flatMap(({ person }) => person.identityId ?? [])
}

/** For display only: the form stays as it was raised. */
function rescore(
  planning: Planning,
  matcher: Matcher,
  newcomer: Newcomer,
  pending: AccountReview | undefined,
): Candidate[] {
  const instance = pending?.open[0]?.instance
  const people = (instance ? candidatesOn(instance) : []).flatMap(
    (id) => planning.people.ofIdentity(id) ?? [],
  )
  return distinct(people).map((person) => ({ ...matcher.compare(newcomer, person), person }))
}
