// What ISC's own aggregations would do: each file replaces its source's accounts.
import { isDeepStrictEqual } from 'node:util'
import { noteAggregation } from './aggregation'
import {
  type Account,
  FUSION_SOURCE_ID,
  type Identity,
  type Source,
  type Tenant,
  type Values,
  accountIdFor,
  identityIdFor,
} from './tenant'

export interface IdentityRow {
  name: string
  attributes: Values
  /** What a real tenant knows of it, beyond what a table can say. */
  real?: Pick<Identity, 'id' | 'modified' | 'protected' | 'pulled'>
}

export interface AccountRow {
  id: string
  name: string
  /** The name of the identity that ISC has already correlated it to. */
  identity?: string
  attributes: Values
  real?: Pick<Account, 'identityId' | 'disabled' | 'isMachine' | 'created' | 'modified' | 'pulled'>
}

export interface SourceFeed {
  name: string
  idColumn: string
  nameColumn: string
  columns: readonly { name: string; isMulti: boolean }[]
  rows: readonly AccountRow[]
  real?: Pick<Source, 'id' | 'type' | 'connectorName' | 'schema'> &
    Partial<Pick<Source, 'connectorAttributes'>>
}

export function feedIdentities(tenant: Tenant, rows: readonly IdentityRow[]): void {
  const modified = tenant.tick()
  const fed = new Set<string>()

  for (const { name, attributes, real } of rows) {
    const id = real?.id ?? tenant.identityNamed(name)?.id ?? identityIdFor(name)
    const known = tenant.identities.get(id)
    fed.add(id)
    if (known?.name === name && isDeepStrictEqual(known.fromFile, attributes)) continue

    const copiedFromFusion = Object.entries(known?.attributes ?? {}).filter(
      ([key]) => !Object.hasOwn(known?.fromFile ?? {}, key),
    )
    tenant.identities.set(id, {
      id,
      name,
      ...real,
      modified: real && !known ? real.modified : modified,
      fromFile: attributes,
      attributes: { ...Object.fromEntries(copiedFromFusion), ...attributes },
    })
    tenant.changed()
  }
  tenant.fed()
  tenant.removeIdentities(
    [...tenant.identities.values()].filter(({ id, fromFile }) => fromFile && !fed.has(id)),
  )
}

/** A source that is not among the feeds goes, with its accounts. */
export function feedSources(tenant: Tenant, feeds: readonly SourceFeed[]): void {
  const modified = tenant.tick()
  const fedSources = new Set([FUSION_SOURCE_ID])
  const fedAccounts = new Set<string>()

  for (const feed of feeds) {
    const sourceId = describeSource(tenant, feed)
    fedSources.add(sourceId)
    noteAggregation(tenant, sourceId)
    for (const row of feed.rows) {
      const id = accountIdFor(sourceId, row.id)
      // A real source can hold one native id twice.
      const unused = fedAccounts.has(id) ? (row.real?.pulled?.id ?? id) : id
      fedAccounts.add(unused)
      feedAccount(tenant, { id: unused, sourceId, modified }, row)
    }
  }

  for (const id of tenant.sources.keys()) {
    if (!fedSources.has(id)) tenant.sources.delete(id)
  }
  for (const { id, sourceId } of tenant.accounts.values()) {
    if (sourceId !== FUSION_SOURCE_ID && !fedAccounts.has(id)) tenant.accounts.delete(id)
  }
  tenant.fed()
  tenant.changed()
}

function describeSource(tenant: Tenant, { name, idColumn, nameColumn, columns, real }: SourceFeed): string {
  const id = real?.id ?? tenant.sourceIdOf(name)
  const attributes = columns.map((column) => ({ ...column, type: 'STRING' }))
  const schema = { identityAttribute: idColumn, displayAttribute: nameColumn, attributes }
  tenant.sources.set(id, {
    type: 'Delimited File',
    connectorAttributes: {},
    ...tenant.sources.get(id),
    id,
    name,
    schema,
    ...structuredClone(real),
  })
  return id
}

function feedAccount(
  tenant: Tenant,
  { id, sourceId, modified }: Pick<Account, 'id' | 'sourceId' | 'modified'>,
  row: AccountRow,
): void {
  const { name, attributes, real } = row
  const account = tenant.accounts.get(id) ?? {
    id,
    sourceId,
    nativeIdentity: row.id,
    name,
    disabled: false,
    created: modified,
    modified,
    attributes,
    ...real,
  }
  tenant.accounts.set(id, account)

  if (account.name !== name || !isDeepStrictEqual(account.attributes, attributes)) {
    Object.assign(account, { name, attributes, modified })
  }

  const identity = real ? real.identityId : row.identity
  if (identity && identity !== account.identityInFile)
    account.identityId = (real ? tenant.identities.get(identity) : tenant.identityNamed(identity))?.id
  account.identityInFile = identity
}
