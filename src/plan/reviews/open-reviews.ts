// Sorts the stored forms into those that still matter and those to delete.
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { hasValue, valueOf } from '../../model/attributes'
import type { StoredForm } from '../../model/forms'
import type { ManagedKey } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { accountOn } from '../../review/form-name'
import { type Review, readReview } from '../../review/review'
import { DAY_MS } from '../../values/dates'
import { groupBy } from '../../values/order'
import { lowerFirst } from '../../values/text'
import { valuesIfUnlike } from '../guards/reassigned-accounts'
import { type Planning, cardOf } from '../planning'

export interface AccountReview extends Review {
  readonly account: ManagedAccount
}

export interface StoredReviews {
  /** Those that are pending, or whose decision is not stored yet. */
  readonly live: Map<ManagedKey, AccountReview>
  readonly spentForms: StoredForm[]
}

/**
 * Call this once stored links are restored and before any new one is made.
 * `resetsForms` has every form that nobody answered expire now.
 */
export function gatherReviews(planning: Planning, { resetsForms = false } = {}): StoredReviews {
  const { config, snapshot, accounts, notices, now } = planning
  const reviews: StoredReviews = { live: new Map(), spentForms: [] }
  const expiredBefore = resetsForms ? Infinity : now - config.fusionFormExpirationDays * DAY_MS

  for (const [account, forms] of groupBy(snapshot.forms, (form) => accounts.find(accountOn(form) ?? ''))) {
    const review = readReview(forms, expiredBefore)
    // Also once the first answer is applied: another reviewer may have answered since.
    if (account)
      for (const fault of review.faults)
        notices.warn('Reviews', `The review of ${labelOf(account)} ${fault}.`)
    if (!account || !stillMatters(planning, account, review)) {
      for (const form of forms) reviews.spentForms.push(form)
      continue
    }

    reviews.spentForms.push(...review.spentForms)
    if (resetsForms && wouldStayForGood(planning, account, review)) reviews.spentForms.push(...review.forms)
    if (review.forms.length > 0) reviews.live.set(account.key, { ...review, account })
  }
  return reviews
}

/** Any other answer is deleted once its result is stored. A "no match" has none. */
export function wouldStayForGood(
  planning: Pick<Planning, 'config'>,
  account: ManagedAccount,
  { decision }: Review,
): boolean {
  return (
    decision !== undefined && !decision.linkTo && cardOf(planning, account).sourceType !== 'authoritative'
  )
}

/** The account's id has gone to someone else since the form showed it. */
function isAboutAnother(planning: Planning, account: ManagedAccount, { forms }: Review): boolean {
  const input = forms[0]?.instances[0]?.input ?? {}
  const shown = planning.recipe.personAttributes
    .map(({ attribute }) => [attribute, valueOf(input, `newidentity.${lowerFirst(attribute)}`)] as const)
    .filter(([, value]) => hasValue(value))
  return shown.length > 0 && valuesIfUnlike(planning, account, Object.fromEntries(shown)) !== undefined
}

function stillMatters(planning: Planning, account: ManagedAccount, review: Review): boolean {
  const { decision, open } = review
  const { people, snapshot, keptApart, keptTogether, notices } = planning

  // ISC can discard a run's output unseen, so an answer is kept until a snapshot shows its result.
  if (people.ownerOf(account)) return false
  if (!decision) {
    // A form whose every candidate is forbidden has nothing left to ask.
    const offered = open.flatMap(({ instance }) => candidatesOn(instance))
    const isMoot = offered.length > 0 && offered.every((id) => keptApart.forbids(account, id))
    return !isMoot && !people.ofIdentity(account.identityId) && !isAboutAnother(planning, account, review)
  }

  const { linkTo } = decision
  const discard = (why: string) => {
    notices.warn('Reviews', `The answer about ${labelOf(account)} is discarded: ${why}.`)
    return false
  }
  if (account.identityId && !keptTogether.areOne(account.identityId, linkTo))
    return discard('ISC has correlated it to another identity')
  if (linkTo && snapshot.goneIdentities.has(linkTo)) return discard('the chosen identity is gone')
  if (keptApart.forbids(account, linkTo)) return discard('keepApart forbids that pair')
  if (isAboutAnother(planning, account, review))
    return discard('the account has had other names since it was asked')
  return true
}
