// The stored numbers of a definition with `useIncrementalCounter`.
import type { UniqueDefinition } from '../config/unique-definitions'
import { STATE_KEYS } from '../config/settings/table'
import { hasValue, isRecord, valueOf } from '../model/attributes'
import { errorFromProblems } from '../model/fusion-error'
import { comparisonKey } from './comparison-key'
import { applyTransforms } from './transforms'

/** The last number issued. With `counterPerBase`, the last for each base. */
export type Counter = number | Readonly<Record<string, number>>

/** A number, and the base whose sequence it is from. Without `counterPerBase` that is empty. */
export interface Drawn {
  readonly base: string
  readonly number: number
}

const FIXED_TEXT_AND_COUNTER = /^([^$#]*)\$!?(?:counter(?![\w-])|\{counter\})([^$#]*)$/

export class Sequence {
  private readonly issued = new Map<string, number>()
  private highestSeen = -Infinity
  private readonly numberIn: (value: string) => number | undefined

  constructor(
    private readonly definition: UniqueDefinition,
    private readonly stored: unknown,
    distrustsCounter = false,
  ) {
    assertShape(definition, stored)
    this.numberIn =
      numberFrom(stored) === undefined || distrustsCounter ? numberReader(definition) : () => undefined
  }

  /** With its counter lost or behind, a sequence goes on after the numbers that Fusion accounts hold. */
  noteStored(value: unknown): void {
    if (typeof value !== 'string' && typeof value !== 'number') return
    this.highestSeen = Math.max(this.highestSeen, this.numberIn(String(value)) ?? -Infinity)
  }

  lastOf(base: string): number {
    const stored = numberFrom(isRecord(this.stored) ? valueOf(this.stored, base) : this.stored)
    return this.issued.get(base) ?? Math.max(stored ?? this.definition.counterStart - 1, this.highestSeen)
  }

  moveTo({ base, number }: Drawn): void {
    this.issued.set(base, number)
  }

  /** What to store, if this command has issued a number. */
  get moved(): Counter | undefined {
    if (!this.definition.counterPerBase) return this.issued.get('')
    if (this.issued.size === 0) return undefined
    return {
      ...(isRecord(this.stored) ? (this.stored as Record<string, number>) : {}),
      ...Object.fromEntries(this.issued),
    }
  }
}

/** Gives a test of whether a value is one that the sequence has passed, and so can never give again. */
export function passedTest(definition: UniqueDefinition, stored: unknown): (value: string) => boolean {
  if (
    !definition.patterns.every(
      ({ varies, template }) => varies === 'sequence' && template.reads.has('counter'),
    )
  )
    return () => false

  const numberIn = numberReader(definition)
  return (value) =>
    definition.counterPerBase || (numberIn(value) ?? -Infinity) <= (numberFrom(stored) ?? -Infinity)
}

function numberFrom(value: unknown): number | undefined {
  const isNumber = hasValue(value) && typeof value !== 'object' && Number.isFinite(Number(value))
  return isNumber ? Number(value) : undefined
}

/** Starting again from nothing could give out a leaver's number a second time. */
function assertShape(definition: UniqueDefinition, stored: unknown): void {
  const { at, name, useIncrementalCounter, counterPerBase } = definition
  const isOfOtherShape = counterPerBase ? numberFrom(stored) !== undefined : isRecord(stored)
  if (!useIncrementalCounter || !isOfOtherShape) return

  const holds = counterPerBase ? 'one counter for everyone' : 'a counter for each base'
  const message =
    `${STATE_KEYS.counters} holds ${holds} under "${name}", so its numbers cannot go on. ` +
    `Turn counterPerBase ${counterPerBase ? 'off' : 'on'} again, or remove that entry.`
  throw errorFromProblems('bad-config', [{ key: `${at}.counterPerBase`, message }])
}

/** Reads the number back out of a value, for a template like `E$counter`. */
function numberReader(definition: UniqueDefinition): (value: string) => number | undefined {
  const [, before, after] = FIXED_TEXT_AND_COUNTER.exec(definition.expression) ?? []
  if (!definition.useIncrementalCounter || before === undefined) return () => undefined

  const mark = '~~'
  const shape = comparisonKey(applyTransforms(`${before}${mark}${after}`, { ...definition, maxLength: 0 }))
  const [prefix = '', suffix = ''] = shape.split(mark)

  return (value) => {
    const key = comparisonKey(value)
    const digits = key.slice(prefix.length, key.length - suffix.length)
    const fits = key.startsWith(prefix) && key.endsWith(suffix) && /^\d{1,15}$/.test(digits)
    return fits ? Number(digits) : undefined
  }
}
