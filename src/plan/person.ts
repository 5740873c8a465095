import { type Identity, type ManagedAccount, type StoredAccount, labelOf } from '../model/accounts'
import { type Attributes, readList, textIn, valueOf } from '../model/attributes'
import type { Status } from '../model/entitlements'
import { type IdentityId, splitKey } from '../model/ids'
import type { PackedRow } from '../model/packed-row'
import { IDENTITIES } from '../model/schema'
import { remembering } from '../values/remember'
import { flattened } from '../values/text'

const NONE: readonly never[] = []
const BASELINE: readonly Status[] = ['baseline']
const SETTLED_BY_SOMEONE: readonly Status[] = ['authorized', 'auto', 'manual']
const NON_MATCHED = ['nonMatched', 'unmatched']

/**
 * One Fusion account while a command works on it.
 * There may be a million, so its lists are replaced and never changed: equal ones can then be shared.
 */
export class Person {
  /** A stored account's never changes. A new one gets it with its unique values. */
  key: string | undefined
  /** Map and the normal definitions must run again. */
  isStale: boolean
  /** Map and the normal definitions have run in full. */
  wasRefreshed = false
  /** The unique values are made again, except the id and the name. */
  declare renewsUniqueValues: boolean
  /** Of a baseline. Only an aggregation can tell, so other commands go by the stored status. */
  hasLeftScope = false
  /** Of a baseline that is made for Match alone: see `isOnlyCandidate`. */
  declare needsAccount: boolean
  /** Of a new person: the identity that ISC will put them on, since they take its name. */
  declare namedAfter: Identity | undefined
  /** Of a baseline that this command makes. */
  madeFrom: Identity | undefined

  accounts: readonly ManagedAccount[] = NONE
  /** Accounts that turned out to be someone else's in this command. */
  declare departed: readonly ManagedAccount[]
  /** Linked accounts whose id seems to have gone to someone else. They stay linked, and supply nothing. */
  declare reassigned: readonly ManagedAccount[]
  /** Stored keys and raw ids that no longer name an account. */
  declare lost: readonly string[]
  /** Raw ids that may belong to a source that is not being read yet. */
  declare carriedIds: readonly string[]

  statuses: readonly string[] = NONE
  actions: readonly string[] = NONE
  /** Dated lines taken over from an upstream Fusion source. */
  declare inheritedHistory: readonly string[]
  private lines: readonly string[] = NONE

  // Few people have any of these, so only those who do get a field for it.
  static {
    const lists = { departed: NONE, reassigned: NONE, lost: NONE, carriedIds: NONE, inheritedHistory: NONE }
    Object.assign(this.prototype, {
      renewsUniqueValues: false,
      needsAccount: false,
      namedAfter: undefined,
      ...lists,
    })
  }

  /** `row` is the stored account, or else what the person is made from. It holds the values until they are set. */
  constructor(
    private row: PackedRow,
    readonly stored: StoredAccount | undefined,
    readonly originSource: string | undefined,
    readonly originAccount: string | undefined,
    public identityId: IdentityId | undefined,
    public disabled: boolean,
  ) {
    this.key = stored?.key
    this.isStale = stored === undefined
  }

  /** The result of Map and Define. Replaced, never changed in place. */
  get values(): Attributes {
    return this.row.attributes
  }

  set values(values: Attributes) {
    this.row = this.row.derive(values)
  }

  get hasNewValues(): boolean {
    return this.row !== this.stored
  }

  copy(): Person {
    const { row, stored, originSource, originAccount, identityId, disabled } = this
    return Object.assign(new Person(row, stored, originSource, originAccount, identityId, disabled), this)
  }

  /** A copy that also has this account, to see what linking it would do. */
  withAccount(account: ManagedAccount): Person {
    return Object.assign(this.copy(), { accounts: this.accounts.concat(account), isStale: true })
  }

  /** Gives a function that puts the key and the values back as they are now. */
  checkpoint(): () => void {
    const { key, row } = this
    return () => void Object.assign(this, { key, row })
  }

  addHistory(...lines: string[]): void {
    this.lines = this.lines.concat(lines.map(flattened))
  }

  /** This command's history lines, without their date. A first load has too many baselines to hold one for each. */
  get news(): readonly string[] {
    const { madeFrom, lines } = this
    return madeFrom ? [`Set ${madeFrom.displayName} [${IDENTITIES}] as baseline`, ...lines] : lines
  }
}

/** With no account linked yet. */
export function storedPerson(stored: StoredAccount): Person {
  const { attributes, identityId, disabled } = stored
  const originSource = textIn(attributes, 'originSource') ?? textIn(attributes, 'sourceOrigin')

  const person = new Person(
    stored,
    stored,
    originSource,
    textIn(attributes, 'originAccount'),
    identityId,
    disabled,
  )
  person.statuses = readList(attributes.statuses)
  person.actions = readList(attributes.actions)
  person.hasLeftScope = isBaseline(person) && person.statuses.includes('orphan')
  // Without the status, `deleteEmpty` would delete it, and its identity would get another with a new id.
  if (originSource === IDENTITIES && !isBaseline(person) && !splitKey(person.originAccount ?? ''))
    grantStatus(person, 'baseline')
  return person
}

export function baselinePerson(identity: Identity): Person {
  const { id, disabled } = identity
  const person = new Person(identity, undefined, IDENTITIES, id, id, disabled)
  person.statuses = BASELINE
  person.madeFrom = identity
  return person
}

/** The person that a managed account would become. */
export function draftPerson(account: ManagedAccount): Person {
  const person = new Person(account, undefined, account.source.name, account.key, undefined, account.disabled)
  person.accounts = [account]
  // From any other source, an attribute named "actions" could make its holder a reviewer.
  if (!account.source.isFusion) return person

  const inherited = (name: string) => readList(valueOf(account.attributes, name))
  person.statuses = inherited('statuses')
  person.actions = inherited('actions')
  person.inheritedHistory = inherited('history')
  person.carriedIds = inherited('accounts').filter((reference) => !splitKey(reference))
  return person
}

const sharedStatuses = remembering((json) => JSON.parse(json) as readonly string[])

export function grantStatus(person: Person, status: Status): void {
  const endsNonMatched = SETTLED_BY_SOMEONE.includes(status)
  const kept = person.statuses.filter(
    (held) => held !== status && !(endsNonMatched && NON_MATCHED.includes(held)),
  )
  person.statuses = sharedStatuses(JSON.stringify([...kept, status]))
}

export function isBaseline(person: Person): boolean {
  return person.statuses.includes('baseline')
}

/** An identity out of scope that no account was linked to. It is compared, and never sent. */
export function isOnlyCandidate({ needsAccount, accounts }: Person): boolean {
  return needsAccount && accounts.length === 0
}

export function isNonMatched(person: Person): boolean {
  return person.statuses.some((status) => NON_MATCHED.includes(status))
}

export function isOrphan(person: Person): boolean {
  return person.accounts.length === 0 && !isBaseline(person)
}

export function originOf(person: Person): ManagedAccount | undefined {
  const { originAccount } = person
  return ownAccountsOf(person).find(({ key, id }) => key === originAccount || id === originAccount)
}

/** The linked accounts that can be trusted to be the person's. */
export function ownAccountsOf({ accounts, reassigned }: Person): readonly ManagedAccount[] {
  return reassigned.length > 0 ? accounts.filter((account) => !reassigned.includes(account)) : accounts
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
