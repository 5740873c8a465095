import type { UniqueDefinition } from '../config/compile'
import type { Scope } from '../expression/expression'
import { type Attempt, patternOf, renderCandidate } from './candidate'
import { Run } from './collisions'
import { comparisonKey } from './comparison-key'
import type { Result } from './result'
import { TakenValues } from './taken-values'
import { applyTransforms } from './transforms'

export interface IssueOptions {
  maxAttempts: number
  now: number
  newUuid: () => string
}

/** What the source has stored for one definition. */
export interface UniqueState {
  counter: number | undefined
  retired: readonly string[]
}

/** A value that is free. Nothing is used up until it is accepted, since its person may yet be withheld. */
export type Offer = Result & { number?: number }

/** Most collisions end at once, and are not worth remembering. */
const QUICK_TRIES = 3

const FIXED_TEXT_AND_COUNTER = /^([^$#]*)\$!?(?:counter(?![\w-])|\{counter\})([^$#]*)$/

/** One unique definition's taken values and sequence, for the length of a command. */
export class UniqueAttribute {
  readonly taken: TakenValues
  /** The values that this command has issued. */
  readonly issued: string[] = []
  /** The last number issued, if this command has issued one. */
  lastIssued: number | undefined
  private highestSeen = -Infinity
  private readonly runs = new Map<string, Run>()
  private readonly numberIn: (value: string) => number | undefined

  constructor(
    readonly definition: UniqueDefinition,
    private readonly stored: UniqueState,
    private readonly options: IssueOptions,
  ) {
    this.taken = new TakenValues(new Set(definition.neverReuse ? stored.retired : []))
    this.numberIn = stored.counter === undefined ? numberReader(definition) : () => undefined
  }

  /** With its counter lost, a sequence goes on after the numbers that Fusion accounts hold. */
  reserveStored(value: unknown, holder: object): void {
    this.taken.reserve(value, holder)
    const number =
      typeof value === 'string' || typeof value === 'number' ? this.numberIn(String(value)) : undefined
    this.highestSeen = Math.max(this.highestSeen, number ?? -Infinity)
  }

  offer(claimant: object, scope: Scope): Offer {
    const attempt = this.attemptWith(scope, (value) => this.taken.isFreeFor(value, claimant))
    if (this.definition.useIncrementalCounter) return this.nextInSequence(attempt)

    const { maxAttempts } = this.options
    const offer =
      this.firstFree(attempt, 0, Math.min(QUICK_TRIES, maxAttempts)) ??
      this.afterCollisions(attempt, claimant)
    return (
      offer ?? {
        kind: 'error',
        why: `all ${maxAttempts} candidates are taken. Raise maxAttempts, or vary the template`,
      }
    )
  }

  /** A value that is still among the candidates stays, even if an earlier one has come free. */
  offerInPlaceOf(held: string, claimant: object, scope: Scope): Offer {
    if (!this.definition.useIncrementalCounter && this.taken.isFreeFor(held, claimant)) {
      const isHeld = (value: string) => comparisonKey(value) === comparisonKey(held)
      const same = this.firstFree(this.attemptWith(scope, isHeld), 0, this.options.maxAttempts)
      if (same?.kind === 'value') return same
    }
    return this.offer(claimant, scope)
  }

  accept(offer: Offer, holder: object): void {
    if (offer.kind !== 'value') return
    this.taken.reserve(offer.value, holder)
    this.issued.push(offer.value)
    this.lastIssued = offer.number ?? this.lastIssued
  }

  private attemptWith(scope: Scope, isFree: Attempt['isFree']): Attempt {
    return { scope, isFree, now: this.options.now, newUuid: this.options.newUuid }
  }

  /** Nothing if all of these tries are taken. */
  private firstFree(attempt: Attempt, from: number, until: number, run?: Run): Offer | undefined {
    for (let tryNumber = from; tryNumber < until; tryNumber++) {
      const candidate = renderCandidate(this.definition, attempt, tryNumber || undefined)
      if (candidate.kind !== 'value' || attempt.isFree(candidate.value)) return candidate
      run?.noteTaken(tryNumber, this.taken.holderOf(candidate.value))
    }
    return undefined
  }

  private afterCollisions(attempt: Attempt, claimant: object): Offer | undefined {
    const { maxAttempts } = this.options
    const pattern = patternOf(this.definition, attempt)
    if (pattern === undefined) return this.firstFree(attempt, QUICK_TRIES, maxAttempts)

    const run = this.runs.get(pattern) ?? new Run()
    this.runs.set(pattern, run)
    return this.firstFree(attempt, run.firstTryFor(claimant), maxAttempts, run)
  }

  /** Taken numbers are passed over freely. Only a repeated candidate counts as a try, which ends the search. */
  private nextInSequence(attempt: Attempt): Offer {
    const { counterStart, template } = this.definition
    const hasCounter = template.reads.has('counter')
    const tried = new Set<string>()
    let number = this.lastIssued ?? this.stored.counter ?? Math.max(counterStart - 1, this.highestSeen)

    for (let repeats = 0; repeats < this.options.maxAttempts;) {
      const candidate = renderCandidate(this.definition, attempt, ++number)
      if (candidate.kind !== 'value') return candidate
      if (attempt.isFree(candidate.value)) return { kind: 'value', value: candidate.value, number }
      if (!hasCounter) break

      if (tried.has(candidate.value)) repeats++
      tried.add(candidate.value)
    }
    return {
      kind: 'error',
      why: 'its value is taken, and the counter does not change it. Print $counter in the template',
    }
  }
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
