// Settles the accounts that belong to nobody yet: gathers the facts about all of them, decides each case once, and
// only then changes anyone.
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import { followKeys } from '../keys/ties'
import type { Matcher } from '../matching/pool'
import { isQueued } from '../outcome'
import { type Planning, makesPeople } from '../planning'
import type { AccountReview, StoredReviews } from '../reviews/open-reviews'
import type { Question } from '../reviews/review-requests'
import type { Reviewers } from '../reviews/reviewers'
import { Case, casesOf } from './cases'
import { commitCase, commitCorrelation } from './commit'
import type { Dossier } from './dossier'
import { type Gathering, gatherFacts, openDossier } from './gather'
import { warnOfHeldLinks } from './held-links'
import { findLookAlikes, holdContestedLinks } from './people-to-be'
import { queueSurplusReviews } from './queue'
import { Vetoes } from './vetoes'

export interface Intake {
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
  yield* holdContestedLinks(planning, matcher, dossiers)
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
