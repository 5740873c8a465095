// One side of a diff: the people in a sandbox, and where each account stands.
import { type Attributes, textIn } from '../../model/attributes'
import { managedKey } from '../../model/ids'
import type { AccountResult } from '../../model/results'
import { candidatesOn } from '../../review/answer'
import { openInstances } from '../../sandbox/reviews'
import { FUSION_SOURCE_ID } from '../../sandbox/tenant'
import { asManagedKey, linkedKeysOf, nameOfPerson, peopleIn, refOfKey } from '../../store/people'
import type { State } from '../../store/state'

export interface PersonPicture {
  readonly key: string
  readonly name: string
  /** The managed key or identity id that they were made from. */
  readonly origin: string | undefined
  readonly accounts: readonly string[]
  readonly values: Attributes
  readonly disabled: boolean
}

/** An account's result, with what only the tenant knows. A pulled state has no results. */
export interface AccountPicture {
  readonly ref: string
  readonly result?: AccountResult
  readonly owner?: PersonPicture
  /** The identities that its open review offers, best first. */
  readonly offered?: readonly string[]
  readonly correlatedTo?: string
  readonly disabled?: boolean
}

export interface Picture {
  readonly people: readonly PersonPicture[]
  /** By managed key. */
  readonly accounts: ReadonlyMap<string, AccountPicture>
}

export function pictureOf({ tenant, results }: State): Picture {
  const people = peopleIn(tenant).map((account): PersonPicture => {
    const origin = textIn(account.attributes, 'originAccount')
    return {
      key: account.nativeIdentity,
      name: nameOfPerson(tenant, account),
      origin: origin && asManagedKey(tenant, origin),
      accounts: linkedKeysOf(tenant, account),
      values: account.attributes,
      disabled: account.disabled,
    }
  })

  const accounts = new Map<string, AccountPicture>()
  const note = (key: string, facts: Partial<AccountPicture>) =>
    accounts.set(key, { ...(accounts.get(key) ?? { ref: refOfKey(tenant, key) }), ...facts })

  for (const [key, result] of results) {
    // A review that waits for its turn has no form yet.
    const offered =
      result.outcome === 'review' ? result.candidates.flatMap(({ identity }) => identity ?? []) : undefined
    note(key, { result, offered })
  }
  for (const account of tenant.accounts.values()) {
    if (account.sourceId === FUSION_SOURCE_ID) continue
    const facts = { correlatedTo: tenant.identityOf(account)?.name, disabled: account.disabled }
    note(managedKey(account.sourceId, account.nativeIdentity), facts)
  }
  for (const { formInput } of openInstances(tenant)) {
    const offered = candidatesOn({ input: formInput }).map((id) => tenant.identities.get(id)?.name ?? id)
    note(asManagedKey(tenant, textIn(formInput, 'account') ?? ''), { offered })
  }
  for (const owner of people) {
    for (const key of owner.accounts) note(key, { owner, offered: undefined })
  }
  return { people, accounts }
}

// Tells which person on one side is which on the other. A new person's id says nothing: each run makes its own.

/** From each person of `before` to the same person of `after`. `storedKeys` were there before either run. */
export function pairPeople(
  before: Picture,
  after: Picture,
  storedKeys: ReadonlySet<string>,
): Map<PersonPicture, PersonPicture> {
  const pairs = new Map<PersonPicture, PersonPicture>()
  const unpaired = new Set(after.people)

  const pairBy = (marksOf: (person: PersonPicture) => readonly string[]) => {
    const byMark = new Map([...unpaired].flatMap((person) => marksOf(person).map((mark) => [mark, person])))

    for (const person of before.people.filter((each) => !pairs.has(each))) {
      const same = marksOf(person)
        .map((mark) => byMark.get(mark))
        .find((other) => other && unpaired.has(other))
      if (!same) continue

      pairs.set(person, same)
      unpaired.delete(same)
    }
  }

  pairBy(({ key }) => (storedKeys.has(key) ? [key] : []))
  pairBy(({ key, origin }) => (!storedKeys.has(key) && origin ? [origin] : []))
  // With the sources in another order, the same accounts make the same person from another origin.
  pairBy(({ key, accounts }) => (storedKeys.has(key) ? [] : accounts))
  return pairs
}
