// Decides everything that an aggregation will do. Nothing here reads a clock or calls ISC.
import type { Config } from '../config/config'
import type { ManagedAccount } from '../model/accounts'
import type { StoredForm } from '../model/forms'
import type { IdentityId, ManagedKey } from '../model/ids'
import { type Steps, eachOf } from '../model/steps'
import { admitAccounts } from './account-limit'
import { identitiesDueABaseline, linkByCorrelation, markGlobalReviewers, personFor } from './baselines'
import { applyLinkDecision } from './decisions'
import { type Issued, issueIdentifiers } from './identifiers'
import { type Join, finishJoins, joinCorrelations, startJoins, stillFolding } from './joins'
import { massRemovals } from './mass-removal'
import { matcherFor } from './matcher'
import { settleNewcomers } from './newcomers'
import { type AccountReview, type StoredReviews, gatherReviews } from './open-reviews'
import { type Outcome, isAutomatic } from './outcome'
import { type Person, isOrphan } from './person'
import { type PlanOptions, type Planning, startPlanning } from './planning'
import { rebuildStored } from './rebuild'
import { hasChangedInIsc, refresh } from './refresh'
import { type RetiredValues, valuesOfLeavers } from './retirement'
import { queueSurplusReviews } from './review-queue'
import { type ReviewRequest, identitiesOffered, reviewRequests } from './review-requests'
import { findReviewers } from './reviewers'
import type { Snapshot } from './snapshot'
import { type Correlation, accountsToDisable, correlationsWith } from './writes'

export interface Plan extends Planning {
  /** The Fusion accounts to send. ISC deletes any other. */
  readonly listed: readonly Person[]
  /** If there are any, the run must not go ahead. */
  readonly refusals: readonly string[]

  /** The stored reviews that were pending, or whose decision this run applies. */
  readonly reviews: ReadonlyMap<ManagedKey, AccountReview>
  readonly requests: readonly ReviewRequest[]
  readonly formsToDelete: readonly StoredForm[]

  readonly joins: readonly Join[]

  readonly correlations: readonly Correlation[]
  readonly toUncorrelate: readonly ManagedAccount[]
  readonly toDisable: readonly ManagedAccount[]

  readonly counters: Issued['counters']
  readonly issued: Issued['issued']
  readonly waitingValues: Issued['waitingValues']
  readonly retired: RetiredValues
  readonly admitted: Readonly<Record<string, number>>
}

export interface AggregationOptions extends PlanOptions {
  readonly linksExactMatches: boolean
  /** For the caller's stopwatch. */
  readonly onPhaseEnd?: (phase: string) => void
}

export function* planAggregation(
  config: Config,
  snapshot: Snapshot,
  options: AggregationOptions,
): Steps<Plan> {
  const planning = startPlanning(config, snapshot, options)
  const { reviews, refusals, joins } = yield* linkKnownAccounts(planning)
  yield* refreshEveryone(planning)
  options.onPhaseEnd?.('Refresh')

  const matcher = yield* matcherFor(planning)
  const reviewers = findReviewers(planning)
  const { waiting, admitted } = admitAccounts(planning)
  const { linksExactMatches } = options
  yield* settleNewcomers(planning, { matcher, reviews: reviews.live, reviewers, waiting, linksExactMatches })

  queueSurplusReviews(planning)
  const requests = reviewRequests(planning, matcher, reviews, reviewers)
  const gainedAccounts = planning.people.all.filter(({ isStale }) => isStale)
  yield* eachOf('Mapping', gainedAccounts, (person) => refresh(planning, person))
  options.onPhaseEnd?.('Process')

  const kept = withoutEmptyPeople(planning, requests)
  const undecided = { reviews: reviews.live.values(), matcher }
  const { withheld, counters, issued, waitingValues } = yield* issueIdentifiers(planning, kept, undecided)
  const folding = stillFolding(joins, kept)
  const listed = kept.filter((person) => !withheld.has(person)).concat(folding)
  options.onPhaseEnd?.('Unique attributes')

  const reused = new Set(requests.flatMap(({ forms }) => forms.map(({ stored }) => stored)))
  return {
    ...planning,
    listed,
    refusals,
    reviews: reviews.live,
    requests,
    formsToDelete: reviews.spentForms.filter((form) => !reused.has(form)),
    joins,
    correlations: correlationsWith(planning, listed, joinCorrelations(planning, joins)),
    toUncorrelate: planning.keptApart.wronglyCorrelated,
    toDisable: accountsToDisable(planning),
    counters,
    issued,
    waitingValues,
    retired: valuesOfLeavers(planning, leftOut(planning, kept.concat(folding))),
    admitted,
  }
}

/** The people as this plan's Match found them. By the end of a plan, new links have changed their values. */
export function* asMatchFoundThem({ config, snapshot, now, newUuid }: Plan): Steps<Planning> {
  const planning = startPlanning(config, snapshot, { now, newUuid })
  yield* linkKnownAccounts(planning)
  yield* refreshEveryone(planning)
  return planning
}

/** Makes every link that needs no scoring: stored ones, reviewers' choices, and ISC's correlations. */
function* linkKnownAccounts(
  planning: Planning,
): Steps<{ reviews: StoredReviews; refusals: string[]; joins: Join[] }> {
  const { accounts, people } = planning
  const dueABaseline = identitiesDueABaseline(planning)

  yield* rebuildStored(planning, new Set(dueABaseline.map(({ id }) => id)))
  const refusals = massRemovals(planning)
  const joins = startJoins(planning)

  yield* eachOf('Adding identities', dueABaseline, (identity) => personFor(planning, identity))
  markGlobalReviewers(planning)

  const reviews = gatherReviews(planning, { resetsForms: planning.config.resetForms })
  for (const account of accounts.all) {
    const review = reviews.live.get(account.key)
    if (review) applyLinkDecision(planning, review)
  }
  for (const account of accounts.all) {
    if (!people.ownerOf(account) && !reviews.live.has(account.key)) linkByCorrelation(planning, account)
  }
  return { reviews, refusals, joins: finishJoins(planning, joins, reviews.live.values()) }
}

function* refreshEveryone(planning: Planning): Steps {
  const { forceAttributeRefresh, forceAttributeRefreshEachRun } = planning.config

  yield* eachOf('Mapping', planning.people.all, (person) => {
    person.isStale ||=
      forceAttributeRefresh || forceAttributeRefreshEachRun || hasChangedInIsc(planning, person)
    refresh(planning, person)
  })
}

/** `deleteEmpty` is decided last: an emptied account may be a rehire's, whose new account awaits a decision. */
function withoutEmptyPeople(
  { config, people, outcomes, keptTogether }: Planning,
  requests: readonly ReviewRequest[],
): Person[] {
  const unfolded = people.all.filter((person) => !people.isFolded(person))
  if (!config.deleteEmpty) return unfolded

  const offered = new Set<IdentityId | undefined>(
    requests.flatMap(identitiesOffered).map((id) => keptTogether.survivorOf(id)),
  )
  const awaited = new Set([...outcomes.values()].flatMap(peopleAwaitedBy))
  return unfolded.filter(
    (person) =>
      !isOrphan(person) ||
      person.carriedIds.length > 0 ||
      offered.has(person.identityId) ||
      awaited.has(person),
  )
}

/** A dry run leaves an automatic link unmade, so its person still looks empty. */
function peopleAwaitedBy(outcome: Outcome): Person[] {
  if (outcome.kind === 'linked') return isAutomatic(outcome.how) ? [outcome.person] : []
  return outcome.analysis?.candidates.map(({ person }) => person) ?? []
}

function leftOut({ people }: Planning, kept: readonly Person[]): Person[] {
  if (kept.length === people.all.length) return []

  const staying = new Set(kept)
  return people.all.filter((person) => !staying.has(person))
}
