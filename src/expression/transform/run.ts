import { valueOf } from '../../model/attributes'
import type { Trace } from '../expression'
import { type Scope, type Subject, firstText, subjectIn } from '../scope'

/** What a transform compiles to. Unlike a formatter, it tells empty text from null. */
export type Value = (run: Run) => string | null

/** All that one evaluation can change. */
export class Run {
  readonly subject: Subject
  /** What was last found to be null, for the message if the result is. */
  missing: string | undefined
  /** Where the outermost template printed the counter. */
  counterAt: number | undefined
  private remembered: Map<Value, string | null> | undefined

  constructor(
    readonly scope: Scope,
    readonly now: number,
    readonly trace?: Trace,
  ) {
    this.subject = subjectIn(scope)
  }

  /** A random variable is the same wherever it is printed. */
  once(value: Value): string | null {
    const known = this.remembered?.get(value)
    if (known !== undefined) return known

    const result = value(this)
    this.remembered ??= new Map()
    this.remembered.set(value, result)
    return result
  }

  /** As Map and earlier definitions have it. A newcomer has no identity yet, so that comes second. */
  identityAttribute(name: string): string | null {
    const { values, identity } = this.subject
    const value = orNull(valueOf(values, name)) ?? (identity ? attributeOfIdentity(identity, name) : null)
    if (value === null) this.missing = `"${name}"`
    return value
  }
}

export function attributeOfIdentity(identity: NonNullable<Subject['identity']>, name: string): string | null {
  return orNull(valueOf(identity.attributes, name)) ?? (name === 'uid' ? identity.name : null)
}

export function orNull(value: unknown): string | null {
  return firstText(value) || null
}
