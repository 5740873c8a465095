import type { Attributes } from './attributes'
import type { IdentityId } from './ids'

/** One account or identity, cut down to whose it is and the values that are looked up. */
export interface DirectoryEntry {
  /** The account's native id, or the identity's name. */
  readonly id: string
  readonly identityId: IdentityId | undefined
  /** In the order of the directory's `attributes`. */
  readonly values: readonly unknown[]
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

/** An account, a Fusion account or an identity, as a definition finds it by one of its values. */
export interface LookedUpRow {
  readonly id: string
  /** An identity's. */
  readonly name?: string
  readonly attributes: Attributes
}
