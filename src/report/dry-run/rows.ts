// A plan as the rows of `custom:dryrun`.
import { type ManagedAccount, emailOf } from '../../model/accounts'
import { valueOf } from '../../model/attributes'
import type { ManagedKey } from '../../model/ids'
import type { Plan } from '../../plan/aggregation'
import { type WireAccount, accountRenderer } from '../../plan/fusion-account'
import { isAutomatic } from '../../plan/outcome'
import { type Person, isNonMatched } from '../../plan/person'
import { draftOf } from '../../plan/refresh/refresh'
import type { ReviewRequest } from '../../plan/reviews/review-requests'
import { predictedStanding } from '../../plan/standing'
import { distinct } from '../../values/order'
import { displayNameOf, matchingStatus, scoreRows, statusOf } from './matching-status'
import type { Category } from './options'
import { withinRowLimit } from './size-limit'
import { valuesStatus } from './values-status'

/** What one row is about: a Fusion account, or else one managed account that none holds, or that is linked automatically. */
export interface RowSubject {
  readonly person: Person | undefined
  readonly accounts: readonly ManagedAccount[]
  /** Only the selected ones. */
  readonly categories: readonly Category[]
}

/** Fusion accounts come first, grouped by their first category. */
export function rowSubjects(plan: Plan, selected: readonly Category[]): RowSubject[] {
  if (selected.length === 0) return []

  const subjectOf = (person: Person | undefined, accounts: readonly ManagedAccount[]): RowSubject[] => {
    const applies = categoriesOf(plan, person, accounts)
    const categories = selected.filter((category) => applies[category])
    return categories.length > 0 ? [{ person, accounts, categories }] : []
  }
  const rank = ({ categories: [first] }: RowSubject) => selected.findIndex((category) => category === first)

  const listed = new Set<Person | undefined>(plan.listed)
  const hasOwnRow = (account: ManagedAccount) => {
    const outcome = plan.outcomes.get(account.key)
    return (
      !listed.has(plan.people.ownerOf(account)) || (outcome?.kind === 'linked' && isAutomatic(outcome.how))
    )
  }
  const ofPerson = (person: Person) =>
    subjectOf(
      person,
      person.accounts.filter((account) => !hasOwnRow(account)),
    )
  return [
    ...plan.listed.flatMap(ofPerson).sort((a, b) => rank(a) - rank(b)),
    ...plan.accounts.all.filter(hasOwnRow).flatMap((account) => subjectOf(undefined, [account])),
  ]
}

function categoriesOf(
  plan: Plan,
  person: Person | undefined,
  accounts: readonly ManagedAccount[],
): Record<Category, boolean> {
  const status = statusOf(plan, accounts)
  const { pendingReviews, hasDecisions } = reviewStatus(plan, accounts)
  const hasExact = accounts.some(({ key }) =>
    plan.outcomes.get(key)?.analysis?.candidates.some(({ isExact }) => isExact),
  )

  return {
    nonMatched: status === 'non-matched' || (person !== undefined && isNonMatched(person)),
    // A match that nobody can review is the one that most needs to be seen.
    matched: status === 'matched' || status === 'review-error',
    exact: status === 'matched' && hasExact,
    deferred: status === 'deferred',
    review: pendingReviews,
    decisions: hasDecisions,
    'existing-fusion': person !== undefined,
  }
}

export function rowRenderer(plan: Plan): (subject: RowSubject) => object {
  const render = accountRenderer(plan, predictedStanding(plan), { mayBeOversized: true })
  const requests = new Map(plan.requests.map((request) => [request.account.key, request]))
  const valuesStatusOf = valuesStatus(plan)

  return ({ person, accounts, categories }) => {
    const [only] = accounts as [ManagedAccount]
    const isStub = !person && categories.includes('deferred')
    const account = isStub ? deferredStub(only) : render(person ?? draftOf(plan, only))
    const showsReview = categories.includes('review') || categories.includes('decisions')

    return withinRowLimit({
      reportCategories: categories,
      matchingStatus: matchingStatus(plan, accounts),
      ...(isStub ? { sourceStatus: {} } : linkStatus(account)),
      reviewStatus: reviewStatus(plan, accounts),
      ...(showsReview ? { review: reviewDetails(plan, requests, accounts) } : {}),
      ...valuesStatusOf(person, accounts),
      // Scripts look for the account in either place.
      account,
      ...account,
    })
  }
}

function deferredStub({ id }: ManagedAccount): WireAccount {
  return {
    key: { simple: { id: `orphan-deferred:${id}` } },
    disabled: false,
    attributes: { accounts: [id], statuses: [], reviews: [] },
  }
}

function linkStatus({ attributes }: WireAccount): object {
  const {
    originSource,
    originAccount,
    sources,
    accounts,
    statuses,
    reviews,
    'missing-accounts': missing,
  } = attributes
  return {
    sourceStatus: { originSource, originAccount, sources },
    correlationStatus: { accounts, missingAccounts: missing, 'missing-accounts': missing, statuses, reviews },
  }
}

function reviewStatus({ reviews }: Plan, accounts: readonly ManagedAccount[]) {
  const theirs = accounts.flatMap(({ key }) => reviews.get(key) ?? [])
  return {
    pendingReviews: theirs.some(({ decision }) => !decision),
    hasDecisions: theirs.some(({ decision }) => decision),
  }
}

/** The forms that were open before this run, their reviewers and their candidates. */
function reviewDetails(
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
