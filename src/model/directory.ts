import type { Attributes } from './attributes'
import type { IdentityId } from './ids'

/** An account, a Fusion account or an identity, as a setting or a definition finds it by one of its values. */
export interface DirectoryEntry {
  /** An account's native id. For an identity, its id in a snapshot, and its name in a directory. */
  readonly id: string
  /** An identity's. */
  readonly name?: string
  /** Whose it is. */
  readonly identityId?: IdentityId
  readonly attributes: Attributes
}

/** Some attributes of all that a source holds, whatever its card filters out. Or of all identities. */
export interface Directory {
  readonly name: string
  /** Absent for the identities. */
  readonly sourceId: string | undefined
  readonly attributes: readonly string[]
  /** Those that have a value for one of the attributes. */
  readonly entries: readonly DirectoryEntry[]
}
