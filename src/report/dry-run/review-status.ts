import { type ManagedAccount, emailOf } from '../../model/accounts'
import { valueOf } from '../../model/attributes'
import type { ManagedKey } from '../../model/ids'
import type { Plan } from '../../plan/aggregation'
import type { ReviewRequest } from '../../plan/reviews/review-requests'
import { distinct } from '../../values/order'
import { displayNameOf, scoreRows } from './matching-status'

export function reviewStatus({ reviews }: Plan, accounts: readonly ManagedAccount[]) {
  const theirs = accounts.flatMap(({ key }) => reviews.get(key) ?? [])
  return {
    pendingReviews: theirs.some(({ decision }) => !decision),
    hasDecisions: theirs.some(({ decision }) => decision),
  }
}

/** The forms that were open before this run, their reviewers and their candidates. */
export function reviewDetails(
  plan: Plan,
  requests: ReadonlyMap<ManagedKey, ReviewRequest>,
  accounts: readonly ManagedAccount[],
) {
  const pending = accounts.flatMap(({ key }) => requests.get(key) ?? []).filter((request) => request.pending)
  const instances = pending.flatMap((request) => request.pending?.open.map(({ instance }) => instance) ?? [])

  return {
    pending: pending.length > 0,
    forms: instances.map(({ id, url }) => ({ formInstanceId: id, url })),
    reviewers: distinct(instances.flatMap(({ recipient }) => recipient ?? [])).map((id) => {
      const identity = plan.snapshot.identities.get(id)
      return { id, name: identity?.displayName ?? id, email: identity && emailOf(identity) }
    }),
    candidates: pending
      .flatMap(({ candidates }) => candidates)
      .map((candidate) => ({
        id: candidate.person.identityId,
        name: displayNameOf(plan, candidate.person),
        scores: scoreRows(candidate),
        attributes: Object.fromEntries(
          plan.config.fusionFormAttributes.map((name) => [name, valueOf(candidate.values, name) ?? null]),
        ),
      })),
  }
}
