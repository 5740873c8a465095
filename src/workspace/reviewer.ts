// The built-in reviewer. To the connector it is an ordinary stored account, of a protected identity.
import type { Config } from '../config/config'
import { reviewerAction } from '../model/entitlements'
import { IDENTITIES } from '../model/schema'
import { type AccountOutput, storeAccount } from '../sandbox/ingest'
import { type Tenant, identityIdFor, sourceIdFor } from '../sandbox/tenant'

export const REVIEWER_NAME = 'fusion-reviewer'

/** It holds a filler for every unique value, so that it uses up none. */
export function reviewerAccount({ sources, uniqueAttributeDefinitions }: Config): AccountOutput {
  return {
    key: { simple: { id: REVIEWER_NAME } },
    disabled: false,
    attributes: {
      ...Object.fromEntries(uniqueAttributeDefinitions.map(({ name }) => [name, REVIEWER_NAME])),
      id: REVIEWER_NAME,
      name: REVIEWER_NAME,
      originSource: IDENTITIES,
      statuses: ['baseline'],
      actions: sources.map(({ name }) => reviewerAction(sourceIdFor(name))),
    },
  }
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
  tenant.fusion.ownerId = id
  storeAccount(tenant, reviewerAccount(config))
}
