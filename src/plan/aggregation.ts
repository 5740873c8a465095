// Decides everything that an aggregation will do. Nothing here reads a clock or calls ISC.
import type { Config } from '../config/config'
import type { ManagedAccount } from '../model/accounts'
import type { StoredForm } from '../model/forms'
import type { ManagedKey } from '../model/ids'
import { Notices } from '../model/notices'
import { type Steps, eachOf } from '../model/steps'
import { admitAccounts } from './account-limit'
import { addUnscopedCandidates, identitiesDueABaseline, personFor } from './baselines'
import { type ChangeCounts, changesOf, countChanges } from './changes'
import { type Removals, countRemovals, massRemovals, warnOfDeleteThreshold } from './guards/mass-removal'
import {
  type UnlikeAccounts,
  setAsideReassignedAccounts,
  unlikeAccountsAfter,
} from './guards/reassigned-accounts'
import { refuseMassChanges, refuseUnsuppliedNames } from './guards/slips'
import type { SourceProfile } from './guards/source-profiles'
import { surveySources } from './guards/survey'
import { commitChoice, commitCorrelation } from './intake/commit'
import { type Settled, settleNewAccounts } from './intake/intake'
import { type Join, finishJoins, joinCorrelations, startJoins, stillFolding } from './joins/joins'
import { type Freed, freeFollowers } from './keys/followers'
import { matcherFor } from './matching/matcher'
import type { Matcher } from './matching/pool'
import { noteWhoLeftTheScope, orphansToDelete } from './orphans'
import { type Person, isOnlyCandidate } from './person'
import { type Learning, type PlanContext, type PlanOptions, type Planning, startPlanning } from './planning'
import { rebuildStored } from './rebuild'
import { ComparedValues } from './refresh/compared-values'
import { LateChanges } from './refresh/late-changes'
import { hasChangedInIsc, refresh } from './refresh/refresh'
import { type AccountReview, type StoredReviews, gatherReviews } from './reviews/open-reviews'
import { type AskedReview, type ReviewRequest, dueReminders, reviewRequests } from './reviews/review-requests'
import { type GlobalReviewers, findReviewers, updateGlobalReviewers } from './reviews/reviewers'
import type { Snapshot } from './snapshot'
import { issueIdentifiers } from './unique/identifiers'
import { type Pending, pendingAfterRun } from './unique/pending-values'
import { type RetiredValues, valuesOfLeavers } from './unique/retirement'
import type { Issued } from './unique/waiting-values'
import { type Correlation, accountsToDisable, correlationsWith } from './writes'

export interface Plan extends PlanContext {
  readonly learning: Readonly<Learning>
  /** If there are any, the command must not go ahead. */
  readonly refusals: ReadonlySet<string>

  /** The Fusion accounts to send. ISC deletes any other. */
  readonly listed: readonly Person[]
  readonly removals: readonly Removals[]
  /** `changesOf` gives the list itself. */
  readonly changeCounts: ChangeCounts

  /** The stored reviews that were pending, or whose decision this run applies. */
  readonly reviews: ReadonlyMap<ManagedKey, AccountReview>
  readonly requests: readonly ReviewRequest[]
  readonly reminders: readonly AskedReview[]
  readonly formsToDelete: readonly StoredForm[]

  readonly joins: readonly Join[]
  /** The accounts that have left their person along with the one whose key they followed. */
  readonly freed: readonly Freed[]
  /** The people as Match found them, for a report that compares more. New links have changed their values since. */
  readonly beforeIntake: () => { planning: Planning; matcher: Matcher }

  readonly correlations: readonly Correlation[]
  readonly toUncorrelate: readonly ManagedAccount[]
  readonly toDisable: readonly ManagedAccount[]

  readonly counters: Issued['counters']
  readonly issued: Issued['issued']
  readonly waitingValues: Issued['waitingValues']
  readonly retired: RetiredValues
  readonly pending: Pending
  readonly admitted: Readonly<Record<string, number>>
  readonly profiles: Readonly<Record<string, SourceProfile>>
  readonly unlikeAccounts: UnlikeAccounts
  readonly lateChanges: Pick<LateChanges, 'earliest' | 'wasAnyMissed'>
  /** What to store as the digest of that name. */
  readonly comparedRecipe: string | undefined
  readonly globalReviewers: GlobalReviewers
  readonly takenOverAt: Settled['takenOverAt']
}

export interface AggregationOptions extends PlanOptions {
  /** For the caller's stopwatch. */
  readonly onPhaseEnd?: (phase: string) => void
  /**
   * For a caller who knows that a run would change nothing, and asks only about people. The accounts that belong to
   * nobody then get no outcome, so such a plan must never be applied.
   */
  readonly onlyPeople?: boolean | undefined
}

export function* planAggregation(
  config: Config,
  snapshot: Snapshot,
  options: AggregationOptions,
): Steps<Plan> {
  const planning = startPlanning(config, snapshot, options)
  const {
    reviews: stored,
    removals,
    joins,
    accepted,
    freed,
    globalReviewers,
  } = yield* linkKnownAccounts(planning)
  addUnscopedCandidates(planning)
  const columns = new Set<string>()
  const profiles = yield* surveySources(planning, columns)
  const { lateChanges, comparedRecipe } = yield* refreshEveryone(planning)
  options.onPhaseEnd?.('Refresh')

  const matcher = matcherFor(planning, stored.live.values())
  if (!options.onlyPeople) yield* matcher.prepare()
  const reviewers = findReviewers(planning)
  const { waiting, admitted } = admitAccounts(planning)
  const beforeIntake = options.isOnlyApplied ? notKept : checkpointOf(planning, matcher)
  const settled: Settled = options.onlyPeople
    ? { questions: [], reviews: stored, takenOverAt: undefined }
    : yield* settleNewAccounts(planning, { matcher, reviews: stored, reviewers, waiting })
  refuseUnsuppliedNames(planning, columns)
  const { reviews } = settled
  const requests = reviewRequests(planning, settled, reviewers)
  const gainedAccounts = planning.people.all.filter(({ isStale }) => isStale)
  yield* eachOf('Mapping', gainedAccounts, (person) => refresh(planning, person))
  options.onPhaseEnd?.('Process')

  const { people } = planning
  const deleted = options.onlyPeople ? new Set<Person>() : yield* orphansToDelete(planning, matcher, requests)
  for (const refusal of massRemovals(planning, removals, deleted)) planning.refusals.add(refusal)
  const kept = people.all.filter(
    (person) => !people.isFolded(person) && !deleted.has(person) && !isOnlyCandidate(person),
  )
  const undecided = { reviews: [...reviews.live.values()], matcher }
  const { withheld, ...issued } = yield* issueIdentifiers(planning, kept, undecided)
  const folding = stillFolding(joins, kept)
  const listed = kept.filter((person) => !withheld.has(person)).concat(folding)
  options.onPhaseEnd?.('Unique attributes')
  warnOfDeleteThreshold(planning, listed)

  const writes = {
    correlations: correlationsWith(planning, listed, joinCorrelations(planning, joins)),
    toUncorrelate: planning.keptApart.wronglyCorrelated,
    toDisable: accountsToDisable(planning),
  }
  const changeCounts = countChanges(changesOf({ ...planning, ...writes, listed }))
  refuseMassChanges(planning, writes.toDisable, changeCounts)

  const reused = new Set(requests.flatMap(({ forms }) => forms.map(({ stored }) => stored)))
  return {
    ...planning,
    listed,
    removals,
    reviews: reviews.live,
    requests,
    formsToDelete: reviews.spentForms.filter((form) => !reused.has(form)),
    joins,
    freed,
    beforeIntake,
    ...writes,
    changeCounts,
    reminders: dueReminders(planning, requests),
    ...issued,
    pending: pendingAfterRun(planning, issued.issued),
    retired: valuesOfLeavers(planning, leftOut(planning, kept.concat(folding))),
    admitted,
    profiles,
    unlikeAccounts: yield* unlikeAccountsAfter(planning, listed, accepted),
    lateChanges,
    comparedRecipe,
    globalReviewers,
    takenOverAt: settled.takenOverAt,
  }
}

/** Makes every link that needs no scoring: stored ones, reviewers' choices, and ISC's correlations. */
function* linkKnownAccounts(planning: Planning): Steps<{
  reviews: StoredReviews
  removals: Removals[]
  joins: Join[]
  accepted: ManagedAccount[]
  freed: Freed[]
  globalReviewers: GlobalReviewers
}> {
  const { accounts, people } = planning
  const dueABaseline = identitiesDueABaseline(planning)

  yield* rebuildStored(planning, new Set(dueABaseline.map(({ id }) => id)))
  const freed = freeFollowers(planning)
  const removals = countRemovals(planning)
  noteWhoLeftTheScope(planning, dueABaseline)
  const joins = startJoins(planning)

  yield* eachOf('Adding identities', dueABaseline, (identity) => personFor(planning, identity))
  const globalReviewers = updateGlobalReviewers(planning)

  const reviews = gatherReviews(planning, { resetsForms: planning.config.resetForms })
  for (const account of accounts.all) {
    const review = reviews.live.get(account.key)
    if (review) commitChoice(planning, review)
  }
  for (const account of accounts.all) {
    if (!people.ownerOf(account) && !reviews.live.has(account.key)) commitCorrelation(planning, account)
  }
  const accepted = yield* setAsideReassignedAccounts(planning, people.all, removals)
  return {
    reviews,
    removals,
    accepted,
    freed,
    globalReviewers,
    joins: finishJoins(planning, joins, reviews.live.values()),
  }
}

function* refreshEveryone(planning: Planning): Steps<Pick<Plan, 'lateChanges' | 'comparedRecipe'>> {
  const { forceAttributeRefresh, forceAttributeRefreshEachRun } = planning.config

  const lateChanges = new LateChanges(planning)
  const compared = new ComparedValues(planning)
  yield* eachOf('Mapping', planning.people.all, (person) => {
    person.isStale ||=
      forceAttributeRefresh ||
      forceAttributeRefreshEachRun ||
      hasChangedInIsc(planning, person) ||
      lateChanges.wereMissedBy(person)
    compared.refresh(person)
  })
  return { lateChanges, comparedRecipe: compared.digestToStore }
}

function checkpointOf(planning: Planning, matcher: Matcher): Plan['beforeIntake'] {
  const earlierPeople = planning.people.checkpoint()
  return () => {
    const then = { ...planning, people: earlierPeople(), outcomes: new Map(), notices: new Notices() }
    return { planning: then, matcher: matcher.over(then) }
  }
}

function notKept(): never {
  throw new Error('This plan was made only to be applied')
}

function leftOut({ people }: Planning, kept: readonly Person[]): Person[] {
  if (kept.length === people.all.length) return []

  const staying = new Set(kept)
  return people.all.filter((person) => !staying.has(person))
}
