// Stored rows as ISC's API shows them.
import { type Account, type Identity, type Source, type Tenant, idFor } from './tenant'

export function sourceView({ id, name, type, ownerId, governanceGroupId, connectorAttributes }: Source) {
  return {
    id,
    name,
    type,
    connectorName: type,
    owner: ownerId && { type: 'IDENTITY', id: ownerId },
    managementWorkgroup: governanceGroupId && { type: 'GOVERNANCE_GROUP', id: governanceGroupId },
    connectorAttributes,
  }
}

export function schemaView({ id, schema }: Source) {
  return { id: idFor('schema', id), name: 'account', nativeObjectType: 'User', ...schema }
}

export function accountView(tenant: Tenant, account: Account) {
  const {
    id,
    name,
    nativeIdentity,
    sourceId,
    disabled,
    isMachine = false,
    created,
    modified,
    attributes,
  } = account
  const identity = tenant.identityOf(account)
  // ISC parks an uncorrelated account on a stand-in identity, which nothing else lists.
  const identityId = identity?.id ?? `stand-in-${id}`
  const sourceName = tenant.sources.get(sourceId)?.name

  return {
    id,
    name,
    nativeIdentity,
    sourceId,
    sourceName,
    source: { displayableName: sourceName },
    identityId,
    identity: { id: identityId, name: identity?.name ?? name, correlated: identity !== undefined },
    uncorrelated: identity === undefined,
    disabled,
    isMachine,
    created,
    modified,
    attributes,
  }
}

export function identityView({ id, name, modified, attributes, protected: isProtected = false }: Identity) {
  const { displayName = name, firstname: firstName, lastname: lastName, email } = attributes
  return {
    id,
    name,
    displayName,
    firstName,
    lastName,
    email,
    modified,
    disabled: false,
    protected: isProtected,
    attributes,
  }
}
