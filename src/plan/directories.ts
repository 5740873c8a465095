// Whose the values are that a setting looks up in a whole source.
import type { AttributeReference } from '../config/attribute-reference'
import type { ManagedAccount } from '../model/accounts'
import { hasValue } from '../model/attributes'
import type { Directory, DirectoryEntry } from '../model/directory'
import { managedKey } from '../model/ids'
import { type Steps, eachOf } from '../model/steps'
import { ValueChecks } from './guards/value-checks'
import type { Person } from './person'
import type { Planning } from './planning'

/** An account or an identity that has a value in an attribute that is looked up. */
export interface FoundEntry {
  readonly directory: Directory
  readonly entry: DirectoryEntry
}

export function* eachValueOf(
  planning: Planning,
  { source, attribute, subject }: AttributeReference,
  visit: (value: unknown, found: FoundEntry) => void,
): Steps {
  const onDemand = planning.snapshot.directories.get(source)
  if (!onDemand) throw new Error(`Source "${source}" was not resolved`)

  const directory = yield* onDemand.get()
  const checks = new ValueChecks(planning)
  let isUsed = false

  yield* eachOf(`Looking through ${source}`, directory.entries, (entry) => {
    const value = entry.attributes[attribute]
    if (!hasValue(value)) return
    isUsed = true
    checks.addLookedUp(source, entry.id, attribute, value)
    visit(value, { directory, entry })
  })

  checks.report()

  // A source's schema has vouched for the name. For identities there is only this sign of a slip.
  if (!isUsed && !directory.sourceId)
    planning.notices.warn(
      'Identities',
      `${subject} looks in "${attribute}", which no identity has. Check its spelling.`,
    )
}

/** Nothing for an identity, or for an account that is not managed or that a filter leaves out. */
export function managedAccountOf(
  { accounts }: Planning,
  { directory, entry }: FoundEntry,
): ManagedAccount | undefined {
  return directory.sourceId ? accounts.find(managedKey(directory.sourceId, entry.id)) : undefined
}

/** The person who has the account linked, or to whose identity ISC has correlated it. */
export function personOf(planning: Planning, found: FoundEntry): Person | undefined {
  const account = managedAccountOf(planning, found)
  return account ? ownerOf(planning, account) : planning.people.ofIdentity(found.entry.identityId)
}

export function ownerOf({ people }: Planning, account: ManagedAccount): Person | undefined {
  const owner = people.ownerOf(account) ?? people.ofIdentity(account.identityId)
  return owner?.reassigned.includes(account) ? undefined : owner
}

export function describeFound({ directory, entry }: FoundEntry): string {
  return `${entry.id} [${directory.name}]`
}
