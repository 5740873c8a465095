import type { Identity } from '../model/accounts'
import { reviewerAction } from '../model/entitlements'
import { compareText, distinct } from '../values/order'
import { type Person, baselinePerson } from './person'
import type { Planning } from './planning'

/** The owners get one even out of scope, since only a Fusion account can hold the reviewer actions. */
export function identitiesDueABaseline({ snapshot }: Planning): Identity[] {
  const owners = snapshot.owners.flatMap((id) => snapshot.identities.get(id) ?? [])
  return distinct([...snapshot.inScope, ...owners]).sort(
    (a, b) => compareText(a.name, b.name) || compareText(a.id, b.id),
  )
}

/** The identity's person, made as a baseline if there is none. */
export function personFor({ people }: Planning, identity: Identity): Person {
  const known = people.ofIdentity(identity.id)
  if (known) return known

  const baseline = baselinePerson(identity)
  people.add(baseline)
  return baseline
}

export function markGlobalReviewers({ config, snapshot, people }: Planning): void {
  if (!config.fusionOwnerIsGlobalReviewer) return

  const actions = snapshot.sources.map(({ id }) => reviewerAction(id))
  for (const owner of snapshot.owners) {
    const person = people.ofIdentity(owner)
    if (person) person.actions = distinct([...person.actions, ...actions])
  }
}
