import { emailOf } from '../../model/accounts'
import { reviewerAction } from '../../model/entitlements'
import type { IdentityId } from '../../model/ids'
import type { Decision } from '../../review/answer'
import { distinct } from '../../values/order'
import { goesToMatch } from '../matching/candidates'
import type { Planning } from '../planning'

/** Each managed source's reviewers, by the source's rank. With reviews off there are none. */
export type Reviewers = readonly (readonly IdentityId[])[]

export function findReviewers({ config, snapshot, people, notices }: Planning): Reviewers {
  if (!config.fusionEnableManualReview) return []

  const withActions = people.all.filter((person) => person.actions.length > 0 && !people.isFolded(person))

  return snapshot.sources.map(({ id, name, rank }) => {
    const action = reviewerAction(id)
    const reviewers = withActions.flatMap(({ actions, identityId }) =>
      identityId && actions.includes(action) ? [identityId] : [],
    )

    const card = config.sources[rank]
    const isMatched = config.comparedAttributes.length > 0 && card && goesToMatch(card)
    if (isMatched && reviewers.length === 0) {
      notices.error(
        'Reviewers',
        `Source "${name}" has no reviewer, so its matches cannot be reviewed. Grant someone the entitlement ` +
          `"${name} reviewer", or turn on fusionOwnerIsGlobalReviewer.`,
      )
    }
    return distinct(reviewers)
  })
}

export function reviewerName({ snapshot }: Pick<Planning, 'snapshot'>, { by }: Decision): string {
  const reviewer = by && snapshot.identities.get(by)
  return (reviewer && (reviewer.displayName || emailOf(reviewer))) || 'Unknown reviewer'
}
