import { type Identity, type ManagedAccount, type StoredAccount, labelOf } from '../model/accounts'
import { type Attributes, readList, textIn, valueOf } from '../model/attributes'
import type { Status } from '../model/entitlements'
import type { IdentityId } from '../model/ids'
import { IDENTITIES } from '../model/schema'
import { distinct } from '../values/order'

/** One Fusion account while a command works on it. What ISC stored is shared, never copied or changed. */
export interface Person {
  readonly stored: StoredAccount | undefined
  /** A stored account's never changes. A new one gets it with its unique values. */
  key: string | undefined
  identityId: IdentityId | undefined
  disabled: boolean
  readonly originSource: string | undefined
  readonly originAccount: string | undefined

  /** The result of Map and Define. Replaced, never changed in place. */
  values: Attributes
  /** Map and the normal definitions must run again. */
  isStale: boolean
  /** The unique values are made again, except the id and the name. */
  renewsUniqueValues: boolean

  readonly accounts: ManagedAccount[]
  /** Accounts that turned out to be someone else's in this command. */
  readonly departed: ManagedAccount[]
  /** Raw ids that may belong to a source that is not being read yet. */
  readonly carriedIds: string[]

  statuses: string[]
  actions: string[]
  /** Dated lines taken over from an upstream Fusion source. */
  inheritedHistory: readonly string[]
  /** This command's history lines, without their date. */
  readonly news: string[]
}

const SETTLED_BY_SOMEONE: readonly Status[] = ['authorized', 'auto', 'manual']
const NON_MATCHED = ['nonMatched', 'unmatched']

function blankPerson(): Person {
  return {
    stored: undefined,
    key: undefined,
    identityId: undefined,
    disabled: false,
    originSource: undefined,
    originAccount: undefined,
    values: {},
    isStale: true,
    renewsUniqueValues: false,
    accounts: [],
    departed: [],
    carriedIds: [],
    statuses: [],
    actions: [],
    inheritedHistory: [],
    news: [],
  }
}

/** With no account linked yet. */
export function storedPerson(stored: StoredAccount): Person {
  const { attributes } = stored
  return {
    ...blankPerson(),
    stored,
    key: stored.key,
    identityId: stored.identityId,
    disabled: stored.disabled,
    originSource: textIn(attributes, 'originSource') ?? textIn(attributes, 'sourceOrigin'),
    originAccount: textIn(attributes, 'originAccount'),
    values: attributes,
    isStale: false,
    statuses: readList(attributes.statuses),
    actions: readList(attributes.actions),
  }
}

export function baselinePerson(identity: Identity): Person {
  return {
    ...blankPerson(),
    identityId: identity.id,
    disabled: identity.disabled,
    originSource: IDENTITIES,
    originAccount: identity.id,
    statuses: ['baseline'],
    news: [`Set ${identity.displayName} [${IDENTITIES}] as baseline`],
  }
}

/** The person that a managed account would become. */
export function draftPerson(account: ManagedAccount): Person {
  const person = {
    ...blankPerson(),
    disabled: account.disabled,
    originSource: account.source.name,
    originAccount: account.key,
    accounts: [account],
  }
  // From any other source, an attribute named "actions" could make its holder a reviewer.
  if (!account.source.isFusion) return person

  const inherited = (name: string) => readList(valueOf(account.attributes, name))
  return {
    ...person,
    statuses: inherited('statuses'),
    actions: inherited('actions'),
    inheritedHistory: inherited('history'),
    carriedIds: inherited('accounts'),
  }
}

export function grantStatus(person: Person, status: Status): void {
  const kept = person.statuses.filter(
    (held) => !(SETTLED_BY_SOMEONE.includes(status) && NON_MATCHED.includes(held)),
  )
  person.statuses = distinct([...kept, status])
}

export function isBaseline(person: Person): boolean {
  return person.statuses.includes('baseline')
}

export function isNonMatched(person: Person): boolean {
  return person.statuses.some((status) => NON_MATCHED.includes(status))
}

export function isOrphan(person: Person): boolean {
  return person.accounts.length === 0 && !isBaseline(person)
}

export function originOf({ accounts, originAccount }: Person): ManagedAccount | undefined {
  return accounts.find(({ key, id }) => key === originAccount || id === originAccount)
}

/** Linked accounts that ISC has not correlated to this person's identity. */
export function missingAccountsOf({ accounts, identityId }: Person): ManagedAccount[] {
  return accounts.filter((account) => !identityId || account.identityId !== identityId)
}

/** For messages. */
export function describePerson(person: Person): string {
  if (person.stored) return `"${person.stored.name ?? person.stored.key}"`

  const origin = originOf(person)
  return origin ? labelOf(origin) : `"${textIn(person.values, 'name') ?? person.originAccount}"`
}
