// Settles the accounts that belong to nobody yet: gathers the facts about all of them, decides each case once, and
// only then changes anyone.
import type { ManagedAccount } from '../../model/accounts'
import type { Attributes } from '../../model/attributes'
import type { IdentityId, ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import { counted } from '../../values/counts'
import { followKeys } from '../keys/ties'
import type { Matcher } from '../matching/pool'
import { type Candidate, isQueued } from '../outcome'
import { type Planning, makesPeople } from '../planning'
import type { AccountReview, StoredReviews } from '../reviews/open-reviews'
import type { Reviewers } from '../reviews/reviewers'
import { Case, casesOf } from './cases'
import { commitCase, commitCorrelation } from './commit'
import type { Dossier } from './dossier'
import { type Gathering, addHiddenEvidence, gatherFacts, openDossier } from './gather'
import { warnOfHeldLinks } from './held-links'
import { findLookAlikes, holdContestedLinks } from './people-to-be'
import { Vetoes } from './vetoes'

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

interface Intake {
  readonly matcher: Matcher
  readonly reviews: StoredReviews
  readonly reviewers: Reviewers
  /** Held back by `accountLimit`. */
  readonly waiting: ReadonlySet<ManagedKey>
}

export interface Settled {
  /** The reviews that are open after this run. */
  readonly questions: readonly Question[]
  /** Without the forms that are no longer true, which are now among the spent ones. */
  readonly reviews: StoredReviews
  /** Set while accounts from before that time wait for their review. */
  readonly takenOverAt: number | undefined
}

const NO_TIES = { groups: [], shared: new Map(), leads: new Map() }

export function* settleNewAccounts(planning: Planning, intake: Intake): Steps<Settled> {
  const { matcher, waiting } = intake
  const gathering = { ...intake, planning, reviews: intake.reviews.live, vetoes: new Vetoes(planning) }
  yield* settleCorrelated(gathering)

  const ties = yield* followKeys(planning, matcher)
  const dossiers = yield* gatherFacts(gathering, yield* casesOf(planning, ties, gathering.vetoes))
  // From here on, only accounts that keys tie together are scored against a known person.
  const freesRoom = planning.isOnlyApplied && ties.groups.length === 0
  if (freesRoom) matcher.forgetIndex()
  yield* holdContestedLinks(planning, matcher, dossiers)
  yield* addHiddenEvidence(gathering, dossiers)
  if (freesRoom) matcher.forgetKnownPeople()
  yield* findLookAlikes(planning, matcher, dossiers)

  const takenOverAt = queueSurplusReviews(planning, dossiers)
  const questions = dossiers.flatMap(questionOf)

  const committing = { planning, matcher, ties, waiting }
  yield* eachOf('Linking', dossiers, (dossier) => commitCase(committing, dossier))
  warnOfHeldLinks(planning)
  return { questions, takenOverAt, reviews: reviewsAfter(intake.reviews, dossiers) }
}

/** ISC knows whose these are, so they are not scored. Their identities just have no Fusion account. */
function* settleCorrelated(gathering: Gathering): Steps {
  const { planning, reviews, waiting } = gathering
  const correlated = planning.accounts.all
    .filter((account) => account.identityId && !planning.people.ownerOf(account))
    .filter(({ key }) => !reviews.has(key) && !waiting.has(key))
    .sort((a, b) => Number(makesPeople(planning, b)) - Number(makesPeople(planning, a)))

  yield* eachOf('Linking', correlated, (account) => {
    if (commitCorrelation(planning, account)) return
    const dossier = openDossier(gathering, new Case(planning, [account]))
    commitCase({ ...gathering, ties: NO_TIES }, dossier)
  })
}

function questionOf({ subject, earlier, facts, offered = [], decision }: Dossier): Question[] {
  if (decision.kind !== 'review' || isQueued(decision)) return []

  const pending = facts.review === 'open' ? earlier?.stored : undefined
  const candidates = (decision.analysis?.candidates ?? offered).map((each) => ({
    ...each,
    values: each.person.values,
  }))
  const account = pending?.account ?? subject.head
  return [{ account, values: subject.draft.values, candidates, ruledOut: earlier?.ruledOut ?? [], pending }]
}

/** An answer stays until its result is stored, or until a new form has taken over whom it rules out. */
function reviewsAfter(before: StoredReviews, dossiers: readonly Dossier[]): StoredReviews {
  const live = new Map(before.live)
  const spentForms = [...before.spentForms]

  for (const { subject, earlier, facts, decision } of dossiers) {
    const stands = (review: AccountReview) =>
      review === earlier?.stored
        ? facts.review === 'open' || (facts.review === 'none-of-these' && decision.kind !== 'review')
        : review.decision !== undefined

    for (const review of subject.accounts.flatMap(({ key }) => live.get(key) ?? [])) {
      if (stands(review)) continue
      live.delete(review.account.key)
      spentForms.push(...review.forms)
    }
  }
  return { live, spentForms }
}

// Keeps a first load, or an upgrade, from burying the reviewers. A form that takes another's place is not new.

const MOST_FROM_BEFORE_TAKEOVER = 25

/** Gives the time at which the source was taken over, for as long as a review waits because of that. */
function queueSurplusReviews(planning: Planning, dossiers: readonly Dossier[]): number | undefined {
  const { maxNewReviewsPerRun } = planning.config
  const scoreOf = ({ decision }: Dossier) => decision.analysis?.candidates[0]?.score ?? 0
  // The sort is stable, so equal scores stay in source order.
  const unasked = dossiers
    .filter(({ earlier, decision }) => decision.kind === 'review' && !earlier)
    .sort((a, b) => scoreOf(b) - scoreOf(a))

  if (maxNewReviewsPerRun === undefined) return queueOldOrphans(planning, unasked)
  for (const dossier of unasked.slice(maxNewReviewsPerRun)) dossier.learn({ isQueued: true })
  return undefined
}

/** We find matches that the connector before us missed, at once for a whole directory. No joiner waits on those. */
function queueOldOrphans(planning: Planning, unasked: readonly Dossier[]): number | undefined {
  const { state, stored } = planning.snapshot
  const isTakeover = state.readUpTo === undefined && stored.length > 0
  const takenOverAt = state.takenOverAt ?? (isTakeover ? planning.now : 0)

  const surplus = unasked
    .filter(({ subject }) =>
      subject.accounts.every((each) => !makesPeople(planning, each) && each.modified < takenOverAt),
    )
    .slice(MOST_FROM_BEFORE_TAKEOVER)
  if (surplus.length === 0) return undefined

  for (const dossier of surplus) dossier.learn({ isQueued: true })
  planning.notices.warnForNow(
    'Queued reviews',
    `Of the accounts that belonged to nobody before the upgrade, each run asks about ${MOST_FROM_BEFORE_TAKEOVER}. ` +
      `That leaves ${counted(surplus.length, 'match', 'matches')} for later. To ask about more at once, set maxNewReviewsPerRun.`,
  )
  return takenOverAt
}
