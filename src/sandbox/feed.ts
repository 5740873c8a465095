// What ISC's own aggregations would do: each file replaces its source's accounts.
import { isDeepStrictEqual } from 'node:util'
import { noteAggregation } from './aggregation'
import {
  FUSION_SOURCE_ID,
  type Tenant,
  type Values,
  accountIdFor,
  identityIdFor,
  sourceIdFor,
} from './tenant'

export interface IdentityRow {
  name: string
  attributes: Values
}

export interface AccountRow {
  id: string
  name: string
  /** The name of the identity that ISC has already correlated it to. */
  identity?: string
  attributes: Values
}

export interface SourceFeed {
  name: string
  idColumn: string
  nameColumn: string
  columns: readonly { name: string; isMulti: boolean }[]
  rows: readonly AccountRow[]
}

export function feedIdentities(tenant: Tenant, rows: readonly IdentityRow[]): void {
  const modified = tenant.tick()
  const fed = new Set<string>()

  for (const { name, attributes } of rows) {
    const id = identityIdFor(name)
    const known = tenant.identities.get(id)
    fed.add(id)
    if (known?.name === name && isDeepStrictEqual(known.fromFile, attributes)) continue

    const copiedFromFusion = Object.entries(known?.attributes ?? {}).filter(
      ([key]) => !Object.hasOwn(known?.fromFile ?? {}, key),
    )
    tenant.identities.set(id, {
      id,
      name,
      modified,
      fromFile: attributes,
      attributes: { ...Object.fromEntries(copiedFromFusion), ...attributes },
    })
    tenant.changed()
  }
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
    for (const row of feed.rows) fedAccounts.add(feedAccount(tenant, sourceId, row, modified))
  }

  for (const id of tenant.sources.keys()) {
    if (!fedSources.has(id)) tenant.sources.delete(id)
  }
  for (const { id, sourceId } of tenant.accounts.values()) {
    if (sourceId !== FUSION_SOURCE_ID && !fedAccounts.has(id)) tenant.accounts.delete(id)
  }
  tenant.changed()
}

function describeSource(tenant: Tenant, { name, idColumn, nameColumn, columns }: SourceFeed): string {
  const id = sourceIdFor(name)
  const attributes = columns.map((column) => ({ ...column, type: 'STRING' }))
  const schema = { identityAttribute: idColumn, displayAttribute: nameColumn, attributes }
  tenant.sources.set(id, {
    type: 'Delimited File',
    connectorAttributes: {},
    ...tenant.sources.get(id),
    id,
    name,
    schema,
  })
  return id
}

function feedAccount(tenant: Tenant, sourceId: string, row: AccountRow, modified: string): string {
  const id = accountIdFor(sourceId, row.id)
  const { name, attributes, identity } = row
  const account = tenant.accounts.get(id) ?? {
    id,
    sourceId,
    nativeIdentity: row.id,
    name,
    disabled: false,
    created: modified,
    modified,
    attributes,
  }
  tenant.accounts.set(id, account)

  if (account.name !== name || !isDeepStrictEqual(account.attributes, attributes)) {
    Object.assign(account, { name, attributes, modified })
  }
  if (identity && identity !== account.identityInFile) account.identityId = tenant.identityNamed(identity)?.id
  account.identityInFile = identity
  return id
}
