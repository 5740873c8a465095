import type { Identity } from '../model/accounts'
import { compareText, distinct } from '../values/order'
import { type Person, baselinePerson } from './person'
import type { Planning } from './planning'

/** The owners get one even out of scope, since only a Fusion account can hold the reviewer actions. */
export function identitiesDueABaseline({ snapshot }: Planning): Identity[] {
  const owners = snapshot.owners.flatMap((id) => snapshot.identities.get(id) ?? [])
  return distinct([...snapshot.inScope, ...owners]).sort(byName)
}

/** The identity's person, made as a baseline if there is none. */
export function personFor({ people }: Planning, identity: Identity): Person {
  const known = people.ofIdentity(identity.id)
  if (known) return known

  const baseline = baselinePerson(identity)
  people.add(baseline)
  return baseline
}

/** Call this once every stored link is restored. Each gets a Fusion account only if an account is linked to them. */
export function addUnscopedCandidates({ snapshot, people, keptTogether }: Planning): void {
  for (const identity of [...(snapshot.unscoped ?? [])].sort(byName)) {
    if (people.ofIdentity(identity.id) || keptTogether.isFolded(identity.id)) continue
    people.add(Object.assign(baselinePerson(identity), { needsAccount: true }))
  }
}

function byName(a: Identity, b: Identity): number {
  return compareText(a.name, b.name) || compareText(a.id, b.id)
}
