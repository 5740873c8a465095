// Whom `deleteEmpty` deletes.
import type { Identity } from '../model/accounts'
import type { IdentityId } from '../model/ids'
import type { Steps } from '../model/steps'
import { inChunks } from '../values/order'
import { countsAsOrphan } from './derived-entitlements'
import { hasLegibleValuesOf } from './guards/unfit-accounts'
import { DRAFTS_AT_ONCE, newcomerOf } from './matching/matcher'
import type { Matcher } from './matching/pool'
import { isWithheld } from './outcome'
import { type Person, isBaseline } from './person'
import { type Planning, identityOf } from './planning'
import type { ReviewRequest } from './reviews/review-requests'
import { identitiesOffered } from './reviews/rota'

/** Call this once stored links are restored. */
export function noteWhoLeftTheScope(planning: Planning, dueABaseline: readonly Identity[]): void {
  const { config, people } = planning
  if (!config.behaviour.countsMoreOrphans) return

  const inScope = new Set<IdentityId | undefined>(dueABaseline.map(({ id }) => id))
  const standIns = new Set(dueABaseline.map(({ id }) => people.ofIdentity(id)))

  for (const person of people.all.filter(isBaseline)) {
    // A requested account, or one of ISC's own users, was not made for being in scope.
    const needsScope = !person.statuses.includes('requested') && !identityOf(planning, person)?.isProtected
    person.hasLeftScope = needsScope && !inScope.has(person.identityId) && !standIns.has(person)
  }
}

/** This is decided last: an emptied account may be a rehire's, whose new account awaits a decision. */
export function* orphansToDelete(
  planning: Planning,
  matcher: Matcher,
  requests: readonly ReviewRequest[],
): Steps<Set<Person>> {
  const { config, people, outcomes, keptTogether } = planning
  if (!config.deleteEmpty) return new Set()

  const offered = new Set<IdentityId | undefined>(
    requests.flatMap(identitiesOffered).map((id) => keptTogether.survivorOf(id)),
  )
  const awaited = new Set([...outcomes.values()].flatMap(({ prospects = [] }) => prospects))
  const orphans = new Set(
    people.all.filter(
      (person) =>
        countsAsOrphan(planning, person) &&
        !people.isFolded(person) &&
        person.carriedIds.length === 0 &&
        !offered.has(person.identityId) &&
        !awaited.has(person),
    ),
  )
  if (orphans.size > 0) yield* spareForWaitingAccounts(planning, matcher, orphans)
  return orphans
}

/** Match has not compared every waiting account with these people, or not with the values that it has now. */
function* spareForWaitingAccounts(planning: Planning, matcher: Matcher, orphans: Set<Person>): Steps {
  const { accounts, outcomes } = planning
  const waiting = accounts.all.filter(({ key }) => isWithheld(outcomes.get(key)))
  if (waiting.length === 0) return

  const pool = matcher.emptyPool()
  for (const person of orphans) pool.add(person)

  for (const batch of inChunks(waiting, DRAFTS_AT_ONCE)) {
    const newcomers = batch.map((account) => newcomerOf(planning, account))
    for (const { person } of (yield* pool.search(newcomers)).flatMap(({ candidates }) => candidates))
      orphans.delete(person)

    for (const { account, draft } of newcomers) {
      const outcome = outcomes.get(account.key)
      if (outcome?.kind !== 'failed' || outcome.why !== 'unfit') continue
      for (const person of [...orphans].filter(hasLegibleValuesOf(planning, draft.values)))
        orphans.delete(person)
      yield
    }
  }
}
