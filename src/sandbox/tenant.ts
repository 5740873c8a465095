// All that the stand-in for ISC knows. These rows are also what a workspace stores, so their shape is a format.
import { createHash } from 'node:crypto'

export type Values = Record<string, unknown>

export interface Schema {
  identityAttribute: string
  displayAttribute: string
  attributes: {
    name: string
    type: string
    description?: string
    isMulti: boolean
    isEntitlement?: boolean
  }[]
}

export interface Source {
  id: string
  name: string
  type: string
  connectorName?: string
  ownerId?: string
  governanceGroupId?: string
  /** In percent. */
  deleteThreshold?: number
  /** What events call it, if not `NAME [source]`. */
  internalName?: string
  connectorAttributes: Values
  schema: Schema
  correlationRules?: CorrelationRule[]
  /** On the Fusion source, if it is a copy of a real one. */
  pulled?: PulledSetup
}

export interface PulledSetup {
  isAuthoritative: boolean
  groupMemberIds: string[]
  /** As the tenant has it, which may have been edited, or not discovered for long. */
  schema: Schema
  /** What discovery would have given at that time. */
  discovered: Schema['attributes']
}

/** An account goes to the one identity whose attribute `property` equals the account's attribute `value`. */
export interface CorrelationRule {
  property: string
  value: string
  ignoreCase?: boolean
}

export interface IdentityAttribute extends Values {
  name: string
}

export interface IdentityProfile {
  id: string
  name: string
  authoritativeSource: { type: 'SOURCE'; id: string }
  identityAttributeConfig: { attributeTransforms: Values[] }
}

export interface Account {
  id: string
  sourceId: string
  nativeIdentity: string
  name: string
  identityId?: string
  /** The identity that the account's row last named. A correlation made since then stays until the row changes. */
  identityInFile?: string
  /** The id of the identity that an administrator last correlated it to. */
  identityByHand?: string
  disabled: boolean
  isMachine?: boolean
  created: string
  modified: string
  attributes: Values
  /** The other fields that a real tenant showed, its own id among them. */
  pulled?: Values & { id: string }
}

export interface Identity {
  id: string
  name: string
  modified: string
  protected?: boolean
  attributes: Values
  /** Its row in the file. An identity without one was made for a Fusion account, and goes with it. */
  fromFile?: Values
  pulled?: PulledIdentity
}

export interface PulledIdentity {
  /** What a real tenant's search said of it, by query. It knows more syntax and fields than the sandbox. */
  foundBy: Record<string, boolean>
  /** The other fields that it showed. */
  fields: Values
}

export interface FormDefinition extends Values {
  id: string
  name: string
  created: string
}

export interface FormInstance extends Values {
  id: string
  formDefinitionId: string
  state: string
  recipients: { id: string }[]
  expire: string
  modified: string
  formInput: Values
  formData: Values
}

export interface Workflow extends Values {
  id: string
  name: string
  enabled: boolean
  definition: { steps: Record<string, { actionId?: string }> }
}

export interface Transform extends Values {
  id: string
  name: string
}

export interface Email {
  recipients: string[]
  subject: string
  body: string
}

export const FUSION_SOURCE_NAME = 'Fusion'
export const FUSION_SOURCE_ID = idFor('fusion source')

/** The connector takes a change for real only if it is over a minute newer than the Fusion account. */
const TICK_MS = 2 * 60_000

/**
 * Ids follow from names, so that the same files always give the same results. What was pulled keeps its real id:
 * to find a source or an identity by name, ask the tenant.
 */
export function idFor(...names: string[]): string {
  return createHash('sha256').update(names.join('\n')).digest('hex').slice(0, 32)
}

export const sourceIdFor = (name: string) => idFor('source', name)
export const accountIdFor = (sourceId: string, nativeId: string) => idFor('account', sourceId, nativeId)
export const identityIdFor = (name: string) => idFor('identity', name.toLowerCase())

export class Tenant {
  readonly sources = new Map<string, Source>()
  readonly accounts = new Map<string, Account>()
  readonly identities = new Map<string, Identity>()
  readonly formDefinitions = new Map<string, FormDefinition>()
  readonly formInstances = new Map<string, FormInstance>()
  /** By name. ISC gives them no id, which a stored row needs. */
  readonly identityAttributes = new Map<string, { id: string; attribute: IdentityAttribute }>()
  readonly identityProfiles = new Map<string, IdentityProfile>()
  /** By managed key: the identities that an answered form offered. The form itself goes once it is applied. */
  readonly answeredReviews = new Map<string, { id: string; offered: string[] }>()
  /** The time of the last `tick`, and how many ids `newId` has given. */
  counters = { clock: 0, ids: 0 }

  // A workspace does not store these.
  /** The ids of each governance group's members. */
  readonly governanceGroups = new Map<string, string[]>()
  transforms: readonly Transform[] = []
  readonly workflows = new Map<string, Workflow>()
  /** Each workflow execution's status, by id. */
  readonly executions = new Map<string, string>()
  readonly emails: Email[] = []
  readonly token: { scopes: string[]; expirationDate: string | null } = {
    scopes: ['sp:scopes:all'],
    expirationDate: null,
  }
  readonly delayedAggregations: Values[] = []
  /** The time of each source's last aggregation. */
  readonly lastAggregated = new Map<string, number>()

  /** Goes up with every change, so that a caller can tell whether a command changed anything. */
  revision = 0
  private readonly listings = new Map<string, unknown[]>()
  private pulledIds: { identitiesByName: Map<string, string>; accounts: Map<string, string> } | undefined

  constructor() {
    const schema = { identityAttribute: 'id', displayAttribute: 'name', attributes: [] }
    const fusion = {
      id: FUSION_SOURCE_ID,
      name: FUSION_SOURCE_NAME,
      type: 'Identity Fusion',
      connectorAttributes: {},
      schema,
    }
    this.sources.set(fusion.id, fusion)

    const profile: IdentityProfile = {
      id: idFor('identity profile'),
      name: FUSION_SOURCE_NAME,
      authoritativeSource: { type: 'SOURCE', id: FUSION_SOURCE_ID },
      identityAttributeConfig: { attributeTransforms: [] },
    }
    this.identityProfiles.set(profile.id, profile)
  }

  get fusion(): Source {
    return this.sources.get(FUSION_SOURCE_ID) as Source
  }

  /** Call this after changing any row. */
  changed(): void {
    this.revision++
    this.listings.clear()
  }

  /** A time for `modified`. It runs ahead of the clock when commands follow each other closely. */
  tick(): string {
    this.counters.clock = Math.max(Date.now(), this.counters.clock + TICK_MS)
    return new Date(this.counters.clock).toISOString()
  }

  /** No earlier than the last tick, and earlier than the next. */
  time(): string {
    this.counters.clock = Math.max(Date.now(), this.counters.clock)
    return new Date(this.counters.clock).toISOString()
  }

  newId(): string {
    return idFor('object', String(++this.counters.ids))
  }

  /** Filters and sorts once, however many pages are then read. */
  listing<Row>(key: string, compute: () => Row[]): Row[] {
    const rows = (this.listings.get(key) as Row[] | undefined) ?? compute()
    this.listings.set(key, rows)
    return rows
  }

  accountsOf(sourceId: string): Account[] {
    return this.listing(`accounts of ${sourceId}`, () =>
      [...this.accounts.values()].filter((each) => each.sourceId === sourceId),
    )
  }

  account(sourceId: string, nativeId: string): Account | undefined {
    return this.accounts.get(accountIdFor(sourceId, nativeId))
  }

  /** By the id that the API shows. */
  accountShownAs(id: string): Account | undefined {
    return this.accounts.get(id) ?? this.accounts.get(this.pulledIndex().accounts.get(id) ?? '')
  }

  sourceIdOf(name: string): string {
    const known = [...this.sources.values()].find((each) => each.name === name && each !== this.fusion)
    return known?.id ?? sourceIdFor(name)
  }

  /** How stored accounts and forms refer to an account. */
  managedKey(sourceName: string, nativeId: string): string {
    return `${this.sourceIdOf(sourceName)}::${nativeId.trim()}`
  }

  identityNamed(name: string): Identity | undefined {
    return (
      this.identities.get(identityIdFor(name)) ??
      this.identities.get(this.pulledIndex().identitiesByName.get(name.toLowerCase()) ?? '')
    )
  }

  /** Call this after adding rows that may have been pulled. */
  fed(): void {
    this.pulledIds = undefined
  }

  private pulledIndex(): NonNullable<Tenant['pulledIds']> {
    if (this.pulledIds) return this.pulledIds

    const index = { identitiesByName: new Map<string, string>(), accounts: new Map<string, string>() }
    for (const { id, name, pulled } of this.identities.values()) {
      if (pulled) index.identitiesByName.set(name.toLowerCase(), id)
    }
    for (const { id, pulled } of this.accounts.values()) {
      if (pulled) index.accounts.set(pulled.id, id)
    }
    return (this.pulledIds = index)
  }

  identityOf(account: Account | undefined): Identity | undefined {
    return this.identities.get(account?.identityId ?? '')
  }

  /** Their accounts become uncorrelated. */
  removeIdentities(gone: readonly Identity[]): void {
    if (gone.length === 0) return

    for (const { id } of gone) this.identities.delete(id)
    for (const account of this.accounts.values()) {
      if (!this.identityOf(account)) account.identityId = undefined
    }
    this.changed()
  }
}
