// Works out which forms to raise, and who has yet to be asked.
import type { ManagedAccount } from '../../model/accounts'
import type { Attributes } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import type { Settled } from '../intake/intake'
import type { Candidate } from '../outcome'
import type { Planning } from '../planning'
import type { AccountReview } from './open-reviews'
import { type FormToSend, formsToSend } from './review-forms'
import type { Reviewers } from './reviewers'

/** A review that is open after this run. */
export interface Question {
  readonly account: ManagedAccount
  /** The account after Map and Define, with the gaps filled from any that keys tie to it. */
  readonly values: Attributes
  /** With the values that they were scored on: a link that the run makes may change them. */
  readonly candidates: readonly (Candidate & { values: Attributes })[]
  /** Whom a reviewer has turned down on an earlier form. */
  readonly ruledOut: readonly IdentityId[]
  /** Set if the review was open before this run. */
  readonly pending: AccountReview | undefined
}

export interface ReviewRequest extends Question {
  /** Reviewers who have no open instance. */
  readonly toAsk: readonly IdentityId[]
  /** The definitions through which they are asked. */
  readonly forms: readonly FormToSend[]
}

export function reviewRequests(
  planning: Planning,
  { questions, reviews }: Settled,
  reviewers: Reviewers,
): ReviewRequest[] {
  const unsent = new Map(
    reviews.spentForms.filter(({ instances }) => instances.length === 0).map((form) => [form.name, form]),
  )

  return questions.map((question) => {
    const asked = question.pending?.open.map(({ instance }) => instance.recipient) ?? []
    const toAsk = (reviewers[question.account.source.rank] ?? []).filter(
      (reviewer) => !asked.includes(reviewer),
    )
    return { ...question, toAsk, forms: formsToSend(planning, { ...question, toAsk }, unsent) }
  })
}

/** The identities on the form, whether or not they still have a Fusion account. */
export function identitiesOffered({ pending, candidates }: ReviewRequest): IdentityId[] {
  if (pending) return pending.open.flatMap(({ instance }) => candidatesOn(instance))
  return candidates.flatMap(({ person }) => person.identityId ?? [])
}
