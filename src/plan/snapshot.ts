import type { Identity, ManagedAccount, ManagedSource, StoredAccount } from '../model/accounts'
import type { Attributes } from '../model/attributes'
import type { Directory, DirectoryEntry } from '../model/directory'
import type { StoredForm } from '../model/forms'
import type { IdentityId } from '../model/ids'
import type { AccountSchema } from '../model/schema'
import type { OnDemand } from '../model/steps'

export interface FusionSource {
  readonly id: string
  readonly name: string
  /** If a governance group owns the source, its first member: forms and workflows need an identity. */
  readonly ownerId: IdentityId
  readonly ownerGroupMemberIds?: readonly IdentityId[]
  /** In percent. ISC deletes no account at all when a run leaves out more. */
  readonly deleteThreshold?: number
  readonly governanceGroupId: string | undefined
  /** ISC makes an identity of each account whose name no identity has. */
  readonly isAuthoritative: boolean
}

/** As far as it can hold a unique value. */
export type NamedIdentity = Pick<Identity, 'id' | 'name' | 'attributes'>

/** Values to look for: the identities' names, and their attributes by name. */
export interface WantedValues {
  readonly names: readonly string[]
  readonly attributes: ReadonlyMap<string, readonly string[]>
}

export interface SourceState {
  /** The last number issued, by unique attribute. */
  readonly counters: Attributes
  /** The entries of the values that `neverReuse` has retired, by unique attribute. */
  readonly retired: Attributes
  /** Accounts admitted so far under `accountLimit`, by source name. */
  readonly admitted: Attributes
  /** The ids of the identities that `keepTogether` has joined, by name. */
  readonly joined: Attributes
  /** What the last run counted in each source, by its id. */
  readonly profiles: Attributes
  /** The linked accounts whose names are not their person's, by managed key. */
  readonly unlikeAccounts: Attributes
  readonly readUpTo?: number | undefined
  /** Forms that were past half their time by then have had their reminder. */
  readonly remindedUpTo?: number | undefined
  readonly takenOverAt: number | undefined
  /** A digest of how the values that Match compares were made. */
  readonly comparedRecipe: string | undefined
  /** The actions that `fusionOwnerIsGlobalReviewer` has granted, by identity id. */
  readonly globalReviewers: Attributes
  /** The entries of the values that were sent to ISC, and may not be stored yet, by unique attribute. */
  readonly pendingOfRequests: Attributes
  readonly pendingOfRun: Attributes
  /** The learned model as it was stored, unchecked. */
  readonly matchModel?: unknown
}

/** All that a plan may know about the tenant. It is whole, or it does not exist. */
export interface Snapshot {
  readonly fusionSource: FusionSource
  readonly state: SourceState
  readonly schema: AccountSchema
  readonly sources: readonly ManagedSource[]
  /** Those that pass their source's filters. */
  readonly accounts: readonly ManagedAccount[]
  readonly stored: readonly StoredAccount[]
  /** By source name, for the settings that look through a whole source. Each is read whole, or the plan fails. */
  readonly directories: ReadonlyMap<string, OnDemand<Directory>>
  /** By entity, for the definitions that look up other people. */
  readonly lookedUp?: ReadonlyMap<string, readonly DirectoryEntry[]>
  /** Finds those with one of these values, or else everyone. Absent if `identities` has them all, or nothing is issued. */
  readonly findIdentities?: (wanted?: WantedValues) => OnDemand<readonly NamedIdentity[]>
  /** Only our own. */
  readonly forms: readonly StoredForm[]
  /** Those in scope, and any other that the plan has to know. */
  readonly identities: ReadonlyMap<IdentityId, Identity>
  readonly inScope: readonly Identity[]
  /** Under `matchesEveryIdentity`, those with no Fusion account. They are read only if there is an account to match. */
  readonly unscoped?: readonly Identity[]
  /** Asked for by id, and not found. Absence from a search proves nothing, since search lags. */
  readonly goneIdentities: ReadonlySet<IdentityId>
  /** The source's owner and governance group, if a setting needs them. */
  readonly owners: readonly IdentityId[]
}
