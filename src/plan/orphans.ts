// Whom `deleteEmpty` deletes.
import type { Identity } from '../model/accounts'
import type { IdentityId } from '../model/ids'
import { countsAsOrphan } from './held-entitlements'
import { type Outcome, isAutomatic } from './outcome'
import { type Person, isBaseline } from './person'
import { type Planning, identityOf } from './planning'
import { type ReviewRequest, identitiesOffered } from './reviews/review-requests'

/** Call this once stored links are restored. */
export function noteWhoLeftTheScope(planning: Planning, dueABaseline: readonly Identity[]): void {
  const { config, people } = planning
  if (config.ngVersion !== '2.2') return

  const inScope = new Set<IdentityId | undefined>(dueABaseline.map(({ id }) => id))
  const standIns = new Set(dueABaseline.map(({ id }) => people.ofIdentity(id)))

  for (const person of people.all.filter(isBaseline)) {
    // A requested account, or one of ISC's own users, was not made for being in scope.
    const needsScope = !person.statuses.includes('requested') && !identityOf(planning, person)?.isProtected
    person.hasLeftScope = needsScope && !inScope.has(person.identityId) && !standIns.has(person)
  }
}

/** This is decided last: an emptied account may be a rehire's, whose new account awaits a decision. */
export function orphansToDelete(planning: Planning, requests: readonly ReviewRequest[]): Set<Person> {
  const { config, people, outcomes, keptTogether } = planning
  if (!config.deleteEmpty) return new Set()

  const offered = new Set<IdentityId | undefined>(
    requests.flatMap(identitiesOffered).map((id) => keptTogether.survivorOf(id)),
  )
  const awaited = new Set([...outcomes.values()].flatMap(peopleAwaitedBy))
  return new Set(
    people.all.filter(
      (person) =>
        countsAsOrphan(planning, person) &&
        !people.isFolded(person) &&
        person.carriedIds.length === 0 &&
        !offered.has(person.identityId) &&
        !awaited.has(person),
    ),
  )
}

/** A dry run leaves an automatic link unmade, so its person still looks empty. */
function peopleAwaitedBy(outcome: Outcome): Person[] {
  if (outcome.kind === 'linked') return isAutomatic(outcome.how) ? [outcome.person] : []

  const heldBack = (outcome.kind === 'deferred' && outcome.heldBack) || []
  return [...(outcome.analysis?.candidates ?? []), ...heldBack].map(({ person }) => person)
}
