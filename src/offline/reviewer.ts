// The built-in reviewer. To the connector it is an ordinary stored account, of a protected identity.
import type { Config } from '../config/config'
import { readList } from '../model/attributes'
import { reviewerAction } from '../model/entitlements'
import { IDENTITIES } from '../model/schema'
import { type AccountOutput, storeAccount } from '../sandbox/ingest'
import { FUSION_SOURCE_ID, type Tenant, identityIdFor } from '../sandbox/tenant'
import { REVIEWER_NAME } from '../store/people'

/** It holds a filler for every unique value, so that it uses up none. */
export function reviewerAccount(tenant: Tenant, config: Config): AccountOutput {
  const { uniqueAttributeDefinitions } = config
  return {
    key: { simple: { id: REVIEWER_NAME } },
    disabled: false,
    attributes: {
      ...Object.fromEntries(uniqueAttributeDefinitions.map(({ name }) => [name, REVIEWER_NAME])),
      id: REVIEWER_NAME,
      name: REVIEWER_NAME,
      originSource: IDENTITIES,
      statuses: ['baseline'],
      actions: unfilledRoles(tenant, config),
    },
  }
}

/** A pulled source has reviewers of its own. One more would be asked every open review anew. */
function unfilledRoles(tenant: Tenant, { sources, fusionOwnerIsGlobalReviewer }: Config): string[] {
  const roles = sources.map(({ name }) => reviewerAction(tenant.sourceIdOf(name)))
  if (!tenant.fusion.pulled) return roles
  if (fusionOwnerIsGlobalReviewer) return []

  const people = tenant
    .accountsOf(FUSION_SOURCE_ID)
    .filter(({ nativeIdentity, identityId }) => identityId && nativeIdentity !== REVIEWER_NAME)
  const filled = new Set(people.flatMap(({ attributes }) => readList(attributes.actions)))
  return roles.filter((role) => !filled.has(role))
}

export function seedReviewer(tenant: Tenant, config: Config): void {
  const id = identityIdFor(REVIEWER_NAME)
  const attributes = { email: `${REVIEWER_NAME}@sandbox.invalid` }
  tenant.identities.set(id, {
    id,
    name: REVIEWER_NAME,
    protected: true,
    modified: new Date(0).toISOString(),
    attributes,
  })
  tenant.fusion.ownerId ??= id
  storeAccount(tenant, reviewerAccount(tenant, config))
}
