// Stored rows as ISC's API shows them.
import {
  type Account,
  FUSION_SOURCE_ID,
  type Identity,
  type Source,
  type Tenant,
  idFor,
  identityIdFor,
} from './tenant'

export function sourceView(source: Source) {
  const { id, name, type, connectorName = type, ownerId, governanceGroupId, connectorAttributes } = source
  return {
    id,
    name,
    type,
    connectorName,
    deleteThreshold: source.deleteThreshold ?? 100,
    authoritative: id === FUSION_SOURCE_ID && (source.pulled?.isAuthoritative ?? true),
    owner: ownerId && { type: 'IDENTITY', id: ownerId },
    managementWorkgroup: governanceGroupId && { type: 'GOVERNANCE_GROUP', id: governanceGroupId },
    // A patch changes the tenant's own.
    connectorAttributes: { ...connectorAttributes },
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
    pulled,
  } = account
  const identity = tenant.identityOf(account)
  // ISC parks an uncorrelated account on a stand-in identity, which nothing else lists.
  const identityId = identity?.id ?? `stand-in-${id}`
  const sourceName = tenant.sources.get(sourceId)?.name

  const view = {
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
  if (!pulled) return view

  const { authoritative, connectionType, identityState } = pulled
  return {
    ...view,
    ...pulled,
    source: { ...view.source, authoritative, connectionType },
    identity: { ...view.identity, identityState },
  }
}

/** As search shows it. */
export function identityView(identity: Identity) {
  const { id, name, modified, attributes, protected: isProtected = false, pulled } = identity
  const { displayName = name, firstname: firstName, lastname: lastName, email, manager } = attributes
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
    // In place of ISC's manager correlation, this attribute holds the manager's identity name.
    manager:
      typeof manager === 'string' && !pulled ? { id: identityIdFor(manager), name: manager } : undefined,
    attributes,
    ...pulled?.fields,
  }
}

/** Under `/identities`, the fields have other names. */
export function listedIdentityView(identity: Identity) {
  const { name, displayName, manager, disabled, ...rest } = identityView(identity)
  return {
    ...rest,
    name: displayName,
    alias: name,
    managerRef: manager,
    identityStatus: disabled ? 'DISABLED' : 'ACTIVE',
  }
}
