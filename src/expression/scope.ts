// What an expression can see: its variables and, through one of them, the person and everyone else.
import type { Identity, ManagedAccount } from '../model/accounts'
import { type Attributes, textOf } from '../model/attributes'
import { isEmpty } from './loose-names'

/**
 * Gives a variable's value, or undefined if there is no such variable.
 * For a unique definition, `counter` is the padded number as text, and empty on the first try.
 */
export type Scope = (name: string) => unknown

/** The variable that holds the `Subject`. No template can spell it. */
export const SUBJECT = 'the subject'

/** The entity that stands for the stored Fusion accounts. */
export const FUSION_ENTITY = 'Fusion'

export interface Subject {
  /** The values so far. Later definitions see what earlier ones put here. */
  readonly values: Attributes
  /** In Map's order. */
  readonly accounts: readonly ManagedAccount[]
  readonly identity: Identity | undefined
  readonly others: Others
}

export interface Others {
  managerOf(identity: Identity): Identity | undefined
  /** Those of a source, or of `Identities` or `Fusion`, whose attribute holds the key, in any letter case. */
  find(entity: string, attribute: string, key: string): readonly Entity[]
}

export interface Entity {
  /** As `looseValue` finds it. `id` and `type` are there for every entity. */
  valueOf(attribute: string): unknown
}

/** Attributes that an expression looks up on other people. They are loaded before it runs. */
export interface Lookup {
  /** A source's exact name, `Identities` or `Fusion`. */
  readonly entity: string
  readonly attributes: readonly string[]
}

export function subjectIn(scope: Scope): Subject {
  return scope(SUBJECT) as Subject
}

/** A list reads as its first item that is not empty. */
export function firstText(value: unknown): string {
  if (typeof value === 'string') return value
  return Array.isArray(value) ? firstText(value.find((item) => !isEmpty(item))) : textOf(value)
}
