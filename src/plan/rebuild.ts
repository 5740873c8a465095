// Turns stored Fusion accounts back into people, with the links that still hold.
import { type ManagedAccount, type StoredAccount, labelOf, storedReferences } from '../model/accounts'
import { type IdentityId, splitKey } from '../model/ids'
import { type Steps, eachOf } from '../model/steps'
import { compareText } from '../values/order'
import { type Person, describePerson, storedPerson } from './person'
import type { Planning } from './planning'

const REMOVED =
  'Removed managed account reference (not present in source inventory or excluded by source filters)'

interface Restored {
  person: Person
  held: ManagedAccount[]
}

/** If the line of history tells of an account that was gone. */
export function referenceRemovedBy(line: string): string | undefined {
  return line.split(`${REMOVED}: `)[1]
}

/** `awaitingBaseline` are the identities that will get a Fusion account in this run if they have none. */
export function* rebuildStored(planning: Planning, awaitingBaseline: ReadonlySet<IdentityId>): Steps {
  const stored = [...planning.snapshot.stored].sort((a, b) => compareText(a.key, b.key))
  const holders: Restored[] = []

  yield* eachOf('Rebuilding', stored, (account) => holders.push(restore(planning, account)))
  for (const holder of holders) adoptIdentity(planning, holder, awaitingBaseline)
  yieldToSurvivors(planning, holders)

  // Where two list one account, the person who was made from it keeps it.
  for (const { person, held } of holders) {
    keepLinks(
      planning,
      person,
      held.filter((account) => isOrigin(person, account)),
    )
  }
  for (const { person, held } of holders) {
    keepLinks(
      planning,
      person,
      held.filter((account) => !isOrigin(person, account)),
    )
  }
}

function restore(planning: Planning, stored: StoredAccount): Restored {
  const { people, accounts, notices } = planning
  const person = storedPerson(stored)

  const namesake = people.ofIdentity(person.identityId)
  if (namesake) {
    const both = `${describePerson(namesake)} and ${describePerson(person)}`
    notices.warn('Shared identities', `The Fusion accounts ${both} belong to one identity. Both are kept.`)
  }
  people.add(person)

  const held = new Set<ManagedAccount>()
  for (const reference of storedReferences(stored)) {
    const account = accounts.find(reference)
    if (account) {
      held.add(account)
    } else if (!splitKey(reference) && hasUnreadSources(planning)) {
      person.carriedIds = person.carriedIds.concat(reference)
    } else {
      person.lost = person.lost.concat(reference)
      person.addHistory(`${REMOVED}: ${reference}`)
      person.isStale = true
    }
  }
  return { person, held: [...held] }
}

/** A raw id doesn't say which source it is from, so it may be from one that is yet to be added. */
function hasUnreadSources({ config, snapshot }: Planning): boolean {
  return config.hasDisabledSources || snapshot.sources.some(({ isFusion }) => isFusion)
}

export function isOrigin({ originAccount }: Person, { key, id }: ManagedAccount): boolean {
  return originAccount === key || originAccount === id
}

/**
 * Lets a person stand for an identity that has no Fusion account, where it would otherwise get a second.
 * For one at most: the accounts of two identities are two people's.
 */
function adoptIdentity(
  { people, snapshot, keptTogether }: Planning,
  { person, held }: Restored,
  awaitingBaseline: ReadonlySet<IdentityId>,
): void {
  const ofOrigin = held.find((account) => isOrigin(person, account))?.identityId

  if (person.identityId && !snapshot.goneIdentities.has(person.identityId)) {
    // This person was made for that very correlation. Leaving would make another, in every run.
    if (ofOrigin && !awaitingBaseline.has(ofOrigin) && !keptTogether.areOne(ofOrigin, person.identityId))
      people.standFor(ofOrigin, person)
    return
  }

  // A baseline's origin is its identity's id.
  const origin = person.originAccount as IdentityId
  const identityId = [
    awaitingBaseline.has(origin) ? origin : ofOrigin,
    ...held.map((account) => account.identityId),
  ].find((id) => id && !people.ofIdentity(id))
  if (!identityId) return

  if (awaitingBaseline.has(identityId)) person.identityId = identityId
  people.standFor(identityId, person)
}

/** During a join, a folded person may still list what the survivor has taken over. */
function yieldToSurvivors({ people, keptTogether }: Planning, holders: readonly Restored[]): void {
  if (keptTogether.folds.length === 0) return

  for (const holder of holders.filter(({ person }) => keptTogether.isFolded(person.identityId))) {
    const survivor = people.ofIdentity(keptTogether.survivorOf(holder.person.identityId))
    const taken = holders.find(({ person }) => person === survivor && person !== holder.person)?.held ?? []

    people.handOver(
      holder.person,
      holder.held.filter((account) => taken.includes(account)),
    )
    holder.held = holder.held.filter((account) => !taken.includes(account))
  }
}

function keepLinks(
  { people, keptApart, keptTogether }: Planning,
  person: Person,
  held: ManagedAccount[],
): void {
  for (const account of held) {
    const { identityId } = account
    const iscAgrees =
      !identityId ||
      keptTogether.areOne(identityId, person.identityId) ||
      people.ofIdentity(identityId) === person

    if (iscAgrees && !people.ownerOf(account) && !keptApart.forbids(account, person.identityId)) {
      people.keep(account, person)
    } else {
      unlink(person, account)
    }
  }
}

export function unlink(person: Person, account: ManagedAccount): void {
  person.departed = person.departed.concat(account)
  person.addHistory(`Unlinked ${labelOf(account)}`)
  person.isStale = true
}
