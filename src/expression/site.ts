import type { Library } from './library'

/** What a compiler knows of the definition that a text belongs to. */
export interface Site {
  /** The attribute that it fills. */
  readonly name: string
  readonly isUnique: boolean
  /** A normal definition that is evaluated in every run. */
  readonly refreshes: boolean
  /** A unique value that may be cut, so that the place of its counter matters. */
  readonly hasMaxLength: boolean
  readonly library: Library
}
