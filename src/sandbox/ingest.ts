// What ISC does with a connector's output, for an authoritative source.
import { isDeepStrictEqual } from 'node:util'
import { noteAggregation } from './aggregation'
import { pulledSchemaAfter } from './pulled'
import {
  type Account,
  FUSION_SOURCE_ID,
  type Schema,
  type Tenant,
  type Values,
  accountIdFor,
  identityIdFor,
} from './tenant'

export interface AccountOutput {
  key: { simple: { id: string } }
  disabled: boolean
  attributes: Values
}

export interface SchemaOutput {
  identityAttribute: string
  displayAttribute: string
  attributes: { name: string; type: string; description?: string; multi?: boolean; entitlement?: boolean }[]
}

/** No identity profile would map these. */
const BOOKKEEPING = new Set(
  'id name history statuses actions accounts missing-accounts reviews sources mainAccount originSource originAccount'.split(
    ' ',
  ),
)

export function storeSchema({ fusion }: Tenant, output: SchemaOutput): void {
  const discovered = schemaFrom(output)
  fusion.schema = fusion.pulled ? pulledSchemaAfter(discovered, fusion.pulled) : discovered
}

export function schemaFrom({ identityAttribute, displayAttribute, attributes }: SchemaOutput): Schema {
  return {
    identityAttribute,
    displayAttribute,
    attributes: attributes.map(({ name, type, description, multi = false, entitlement = false }) => ({
      name,
      type: type.toUpperCase(),
      description,
      isMulti: multi,
      isEntitlement: entitlement,
    })),
  }
}

/** Stores the accounts, and deletes those that were left out, unless they are too many. */
export function storeAggregation(tenant: Tenant, outputs: readonly AccountOutput[]): void {
  const before = tenant.accountsOf(FUSION_SOURCE_ID)
  const modified = tenant.tick()
  const stored = new Set(outputs.map((output) => storeAccount(tenant, output, modified)))

  const missing = before.filter((account) => !stored.has(account))
  const leftOut = 100 * missing.length > (tenant.fusion.deleteThreshold ?? 100) * before.length ? [] : missing
  for (const { id } of leftOut) tenant.accounts.delete(id)
  if (leftOut.length > 0) tenant.changed()

  const inUse = new Set(
    [...stored, ...(leftOut === missing ? [] : missing)].map(({ identityId }) => identityId),
  )
  const unused = [...tenant.identities.values()].filter(
    (identity) => !identity.fromFile && !identity.protected && !inUse.has(identity.id),
  )
  tenant.removeIdentities(unused)
  noteAggregation(tenant, FUSION_SOURCE_ID)
}

export function storeAccount(tenant: Tenant, output: AccountOutput, modified = tenant.tick()): Account {
  const nativeIdentity = output.key.simple.id
  const id = accountIdFor(FUSION_SOURCE_ID, nativeIdentity)
  const { disabled } = output

  // ISC stores neither a null nor an empty list.
  const entries = Object.entries(output.attributes).filter(
    ([, value]) => value !== null && !(Array.isArray(value) && value.length === 0),
  )
  const attributes = Object.fromEntries(entries)
  const displayValue = attributes[tenant.fusion.schema.displayAttribute]
  const name = typeof displayValue === 'string' && displayValue ? displayValue : nativeIdentity

  const known = tenant.accounts.get(id)
  const isUnchanged = known?.disabled === disabled && isDeepStrictEqual(known.attributes, attributes)
  const isAuthoritative = tenant.fusion.pulled?.isAuthoritative ?? true
  if (isUnchanged && (known.identityId || !isAuthoritative)) return known

  const account = known ?? {
    id,
    sourceId: FUSION_SOURCE_ID,
    nativeIdentity,
    name,
    disabled,
    created: modified,
    modified,
    attributes,
  }
  tenant.accounts.set(id, Object.assign(account, { name, disabled, modified, attributes }))
  if (isAuthoritative) updateIdentity(tenant, account)
  else account.identityId ??= tenant.identityNamed(name)?.id
  tenant.changed()
  return account
}

function updateIdentity(tenant: Tenant, account: Account): void {
  const { name, modified } = account
  const identity = tenant.identityOf(account) ??
    tenant.identityNamed(name) ?? { id: identityIdFor(name), name, modified, attributes: {} }
  account.identityId = identity.id
  tenant.identities.set(identity.id, identity)
  if (identity.protected) return

  const copied = Object.entries(account.attributes).filter(([key]) => !BOOKKEEPING.has(key))
  Object.assign(identity, { modified, attributes: { ...identity.fromFile, ...Object.fromEntries(copied) } })
}
