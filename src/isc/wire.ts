// ISC's objects, as far as we read them.

export interface Reference {
  id?: string
  name?: string
  type?: string
}

export interface WireSource {
  id: string
  name: string
  type?: string
  connectorName?: string
  authoritative?: boolean
  deleteThreshold?: number | null
  owner?: Reference | null
  managementWorkgroup?: Reference | null
  connectorAttributes?: Record<string, unknown>
}

export interface WireSchema {
  id: string
  name: string
  nativeObjectType?: string
  identityAttribute?: string
  displayAttribute?: string
  attributes?: {
    name: string
    type?: string
    description?: string | null
    isMulti?: boolean
    isEntitlement?: boolean
  }[]
}

export interface WireAccountRow {
  id: string
  name?: string | null
  nativeIdentity?: string | null
  sourceId?: string
  /** An uncorrelated account has one too: that of a stand-in identity. */
  identityId?: string | null
  uncorrelated?: boolean
  disabled?: boolean
  isMachine?: boolean
  hasEntitlements?: boolean
  created?: string
  modified?: string | null
  attributes?: Record<string, unknown> | null
}

/** From search, or from `GET /identities/{id}`. */
export interface WireIdentity {
  id: string
  /** `GET /identities/{id}` has the display name here, and the name in `alias`. */
  name?: string
  alias?: string
  displayName?: string
  disabled?: boolean
  identityStatus?: string
  protected?: boolean
  /** Search has the first, and `GET /identities/{id}` the second. */
  manager?: { id?: string } | null
  managerRef?: { id?: string } | null
  modified?: string | null
  attributes?: Record<string, unknown> | null
}

export interface WireFormDefinition {
  id: string
  name: string
  created?: string
  modified?: string | null
  formInput?: { id: string; description?: string }[] | null
}

export interface WireFormInstance {
  id: string
  formDefinitionId?: string
  state?: string
  standAloneFormUrl?: string
  recipients?: Reference[] | null
  createdBy?: Reference | null
  created?: string
  modified?: string | null
  formInput?: Record<string, unknown> | null
  formData?: Record<string, unknown> | null
  formErrors?: unknown[] | null
}

export interface WireWorkflow {
  id: string
  name: string
  created?: string
  enabled?: boolean
  trigger?: object
  definition?: object | null
}

export interface WireTransform {
  id: string
  name: string
  type?: string
  attributes?: Record<string, unknown> | null
}

export interface WireTask {
  id: string
  completed?: string | null
  completionStatus?: string | null
}

export interface WireIdentityAttribute {
  name: string
  searchable?: boolean
  multi?: boolean
}

export interface WireIdentityProfile {
  id: string
  authoritativeSource?: Reference | null
  identityAttributeConfig?: { attributeTransforms?: { identityAttributeName?: string }[] | null } | null
}

export interface WireCorrelationConfig {
  attributeAssignments?: { property?: string }[] | null
}

export function lastChangeOf({ modified, created }: { modified?: string | null; created?: string }): number {
  return Date.parse(modified ?? created ?? '') || 0
}
