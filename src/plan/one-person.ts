// Takes one person through an aggregation's steps. Nothing is matched, and no decision is applied.
import type { Config } from '../config/config'
import { describeJoinCard } from '../config/join-cards'
import { type Identity, type StoredAccount, labelOf } from '../model/accounts'
import { FusionError } from '../model/fusion-error'
import { type Steps, eachOf } from '../model/steps'
import { identitiesDueABaseline, personFor } from './baselines'
import { setAsideReassignedAccounts } from './guards/reassigned-accounts'
import { commitCorrelation } from './intake/commit'
import { keepApartCardsFor } from './kept-apart'
import { type Person, describePerson, grantStatus } from './person'
import { type PlanOptions, type Planning, startPlanning } from './planning'
import { isOrigin, rebuildStored } from './rebuild'
import { hasChangedInIsc, refresh } from './refresh/refresh'
import { type AccountReview, gatherReviews } from './reviews/open-reviews'
import type { Snapshot } from './snapshot'
import { issueIdentifiers } from './unique/identifiers'
import { type Pending, pendingAfterRequest } from './unique/pending-values'
import { type RetiredValues, valuesGivenUp } from './unique/retirement'
import { withoutUncheckedValues } from './unique/unique-values'
import type { Issued } from './unique/waiting-values'

export interface PersonPlan extends Planning {
  readonly person: Person
  /** Those that are pending, or whose decision awaits an aggregation. */
  readonly reviews: readonly AccountReview[]
}

/** Its counters, and its retired and pending values, must be saved before the person is sent. */
export interface IssuingPlan extends PersonPlan, Pick<Issued, 'counters' | 'issued'> {
  readonly retired: RetiredValues
  readonly pending: Pending
}

export interface RebuildOptions extends PlanOptions {
  readonly key: string
  readonly forcesRefresh: boolean
}

/** Issues no value, so the snapshot need not know which are taken. */
export function* planRebuild(config: Config, snapshot: Snapshot, options: RebuildOptions): Steps<PersonPlan> {
  const plan = yield* rebuildAccount(config, snapshot, options)
  plan.person.values = withoutUncheckedValues(plan, plan.person)
  return plan
}

/** Fills the blank unique values. With `renews`, the others are made again too. */
export function* planValues(
  config: Config,
  snapshot: Snapshot,
  options: PlanOptions & { readonly key: string; readonly renews: boolean },
): Steps<IssuingPlan> {
  const plan = yield* rebuildAccount(config, snapshot, { ...options, forcesRefresh: true })
  plan.person.renewsUniqueValues = options.renews
  return yield* withIdentifiers(plan)
}

/** The identity's Fusion account, which is made as a baseline if it has none. */
export function* planRequest(
  config: Config,
  snapshot: Snapshot,
  options: PlanOptions & { readonly identity: Identity },
): Steps<IssuingPlan> {
  const { identity } = options
  const planning = startPlanningForOne(config, snapshot, options)
  yield* rebuildStored(planning, new Set([identity.id]))

  refuseSecondAccount(planning, identity)
  refuseFoldedIdentity(planning, identity)

  const person = personFor(planning, identity)
  const plan = yield* bringUpToDate(planning, person, true)
  if (!person.statuses.includes('requested')) {
    grantStatus(person, 'requested')
    person.addHistory('Status set by accountCreate operation')
  }
  return yield* withIdentifiers(plan)
}

/** A baseline of this identity that ISC has stored, and has yet to correlate. */
export function awaitsCorrelationTo(identity: Identity, { identityId, attributes }: StoredAccount): boolean {
  return !identityId && attributes.originAccount === identity.id
}

/**
 * An account of an identity out of scope becomes a person, whom ISC may put on another identity.
 * A baseline would take the account away, and be that person a second time.
 */
function refuseSecondAccount({ people, snapshot }: Planning, identity: Identity): void {
  if (people.ofIdentity(identity.id) || snapshot.inScope.some(({ id }) => id === identity.id)) return

  for (const holder of people.all) {
    const origin = holder.departed.find(
      (account) => account.identityId === identity.id && isOrigin(holder, account),
    )
    if (!origin) continue

    throw new FusionError(
      'refused',
      `The Fusion account ${describePerson(holder)} was made from this identity's account ${labelOf(origin)}, ` +
        'but belongs to another identity. In ISC, correlate the two accounts to one identity, and try again.',
    )
  }
}

/** A new Fusion account would make the person two again. */
function refuseFoldedIdentity({ people, keptTogether }: Planning, identity: Identity): void {
  const fold = keptTogether.folds.find(({ folded }) => folded.id === identity.id)
  if (!fold || people.ofIdentity(identity.id)) return

  throw new FusionError(
    'refused',
    `${describeJoinCard(fold.card)} has joined this identity to "${fold.kept.name}". Make the request for that one.`,
  )
}

function* rebuildAccount(config: Config, snapshot: Snapshot, options: RebuildOptions): Steps<PersonPlan> {
  const planning = startPlanningForOne(config, snapshot, options)
  yield* rebuildStored(planning, new Set())

  const person = planning.people.all.find(({ key }) => key === options.key)
  if (!person) throw new Error(`The account "${options.key}" was not loaded`)
  return yield* bringUpToDate(planning, person, options.forcesRefresh)
}

/** A `keepApart` card about an account that was not read would be reported as naming nothing. Only an aggregation confirms. */
function startPlanningForOne(config: Config, snapshot: Snapshot, { now, newUuid }: PlanOptions): Planning {
  const keepApart = keepApartCardsFor(config, snapshot.accounts)
  return startPlanning({ ...config, keepApart, confirmAccountChanges: false }, snapshot, { now, newUuid })
}

function* bringUpToDate(planning: Planning, person: Person, forcesRefresh: boolean): Steps<PersonPlan> {
  const { accounts, people } = planning
  const { live } = gatherReviews(planning)

  for (const account of accounts.all) {
    const isTheirs = people.ofIdentity(account.identityId) === person
    if (isTheirs && !people.ownerOf(account) && !live.has(account.key)) commitCorrelation(planning, account)
  }

  yield* setAsideReassignedAccounts(planning, [person], [])

  // Storing the reply moves the account's `modified`, so a change that is passed over now is never seen.
  person.isStale ||= forcesRefresh || hasChangedInIsc(planning, person)
  refresh(planning, person)
  return { ...planning, person, reviews: [...live.values()] }
}

function* withIdentifiers(plan: PersonPlan): Steps<IssuingPlan> {
  const { person } = plan
  // The next aggregation makes these, and the values that their identities hold are theirs already.
  yield* eachOf('Adding identities', identitiesDueABaseline(plan), (identity) => personFor(plan, identity))

  const { withheld, counters, issued } = yield* issueIdentifiers(plan, [person], { reviews: plan.reviews })
  const [refusal = withheld.get(person)] = plan.refusals
  if (refusal) throw new FusionError('refused', refusal)
  return {
    ...plan,
    counters,
    issued,
    retired: valuesGivenUp(plan, person),
    pending: pendingAfterRequest(plan, issued),
  }
}
