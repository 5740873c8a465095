import { type Identity, emailOf } from '../../model/accounts'
import { readList, textIn, valueOf } from '../../model/attributes'
import { isReviewerAction, reviewerAction } from '../../model/entitlements'
import type { IdentityId } from '../../model/ids'
import type { Decision } from '../../review/answer'
import { compareText, distinct } from '../../values/order'
import { goesToMatch } from '../matching/candidates'
import type { Person } from '../person'
import { type Planning, identityOf } from '../planning'

/** Each managed source's reviewers, by the source's rank. With reviews off there are none. */
export type Reviewers = readonly (readonly IdentityId[])[]

/** The actions that `fusionOwnerIsGlobalReviewer` has granted, by identity id. */
export type GlobalReviewers = Readonly<Record<string, readonly string[]>>

/** Takes back what it granted to those who are owners no more. An action that was requested stays. */
export function updateGlobalReviewers({ config, snapshot, people }: Planning): GlobalReviewers {
  const owners = config.fusionOwnerIsGlobalReviewer ? snapshot.owners : []
  const all = snapshot.sources.map(({ id }) => reviewerAction(id))
  const earlier = snapshot.state.globalReviewers

  const entries = distinct([...owners, ...(Object.keys(earlier) as IdentityId[])]).flatMap((id) => {
    const person = people.ofIdentity(id)
    if (!person) return []

    const held = person.actions
    // ISC may discard this run's output, so a grant is forgotten only once it is seen gone.
    const ours = readList(valueOf(earlier, id)).filter((action) => held.includes(action))
    const missing = owners.includes(id) ? all.filter((action) => !held.includes(action)) : []
    person.actions = owners.includes(id) ? [...held, ...missing] : held.filter((each) => !ours.includes(each))

    const granted = [...ours, ...missing].sort(compareText)
    return granted.length > 0 ? [[id, granted] as const] : []
  })
  return Object.fromEntries(entries)
}

export function findReviewers(planning: Planning): Reviewers {
  const { config, snapshot, people, notices } = planning
  if (!config.fusionEnableManualReview) return []

  const withActions = people.all.filter(
    (person) => person.actions.some(isReviewerAction) && canReview(planning, person),
  )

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
        `Source "${name}" has no reviewer, so its matches cannot be reviewed. Grant someone who has not left the entitlement ` +
          `"${name} reviewer", or turn on fusionOwnerIsGlobalReviewer.`,
      )
    }
    return distinct(reviewers)
  })
}

function canReview(planning: Planning, person: Person): boolean {
  const { people, snapshot } = planning
  if (!person.identityId || snapshot.goneIdentities.has(person.identityId)) return false
  return !people.isFolded(person) && !person.disabled && !hasLeft(identityOf(planning, person))
}

export function hasLeft(identity: Identity | undefined): boolean {
  return (
    identity !== undefined &&
    (identity.disabled || /^INACTIVE/i.test(textIn(identity.attributes, 'identityState') ?? ''))
  )
}

export function reviewerName({ snapshot }: Pick<Planning, 'snapshot'>, { by }: Decision): string {
  const reviewer = by && snapshot.identities.get(by)
  return (reviewer && (reviewer.displayName || emailOf(reviewer))) || 'Unknown reviewer'
}
