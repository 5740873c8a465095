import type { Rule } from '../config/compile'
import { asItLooks } from '../values/characters'
import { distinct } from '../values/order'
import { type Comparer, FAILED } from './comparers'
import { LONGEST_COMPARED_VALUE, ValueTooLongError } from './value-limit'

export interface Value {
  readonly text: string
  readonly prepared: unknown
}

/** What one rule compares of one person. */
export interface Field {
  readonly own: Value | undefined
  /** Its own value, then any other that one of the person's accounts has. */
  readonly all: readonly Value[]
}

const NO_VALUE: Field = { own: undefined, all: [] }

/** Enough for the common names. Values that are unique to a person would fill any cache. */
const MOST_CACHED = 20_000
/**
 * Only every so many misses is kept, so that common values get in first. If all were, V8 would conclude that
 * prepared values live long, and put each later one where only a full collection frees it.
 */
const MISSES_PER_KEPT = 8

/** One rule, ready to score. */
export class Scorer {
  readonly weight: number
  /** A missing value skips it. */
  readonly maySkip: boolean
  /** A score below its threshold skips it. */
  readonly skipsIfLow: boolean
  private readonly cached = new Map<string, Field>()
  private misses = 0

  constructor(
    readonly rule: Rule,
    /** Absent for an unknown algorithm. */
    readonly comparer: Comparer | undefined,
  ) {
    this.weight = rule.fusionScore || 1
    this.skipsIfLow = rule.skipMatchIfThresholdNotMet && !rule.mandatory && rule.fusionScore > 0
    // A missing value scores 0, which is low. Only a custom rule can make more of it.
    this.maySkip =
      (rule.skipMatchIfMissing && !rule.mandatory) || (this.skipsIfLow && rule.algorithm !== 'custom')
  }

  fieldOf(own: string | undefined, ofAccounts?: readonly (string | undefined)[]): Field {
    const field = own === undefined ? NO_VALUE : this.fieldOfOne(own)
    if (!ofAccounts?.some((text) => text !== undefined && text !== own)) return field

    const texts = distinct([own, ...ofAccounts]).filter((text) => text !== undefined)
    return { own: field.own, all: texts.flatMap((text) => this.fieldOfOne(text).all) }
  }

  /** Over all of the candidate's values. Nothing if the rule is skipped. */
  bestScore(newcomer: Field, candidate: Field): number | undefined {
    if (candidate.all.length === 0) return this.score(newcomer.own, undefined)

    let best: number | undefined
    for (const value of candidate.all) {
      const score = this.score(newcomer.own, value)
      if (score !== undefined) best = Math.max(best ?? 0, score)
    }
    return best
  }

  /** Nothing if the rule is skipped. */
  score(a: Value | undefined, b: Value | undefined): number | undefined {
    const score = this.plainScore(a, b)
    return this.skipsIfLow && !this.passes(score) ? undefined : score
  }

  /** What a pair scored for which the rule is skipped. Nothing if there was nothing to compare. */
  lowScore(a: Value | undefined, b: Value | undefined): number | undefined {
    return this.skipsIfLow ? this.plainScore(a, b) : undefined
  }

  passes(score: number | undefined): boolean {
    return score !== undefined && score >= this.rule.fusionScore
  }

  /** Such a rule is skipped, even a mandatory one, and the pair is never linked without a review. */
  failsOn(a: Value | undefined, b: Value | undefined): boolean {
    if (this.rule.algorithm !== 'custom' || ((!a || !b) && this.maySkip)) return false
    return this.comparer?.score(a?.prepared ?? '', b?.prepared ?? '') === FAILED
  }

  private plainScore(a: Value | undefined, b: Value | undefined): number | undefined {
    if (!this.comparer) return undefined

    if (!a || !b) {
      if (this.maySkip) return undefined
      if (this.rule.algorithm !== 'custom') return 0
    }
    const score = this.comparer.score(a?.prepared ?? '', b?.prepared ?? '')
    return score === FAILED ? undefined : (score ?? (this.maySkip ? undefined : 0))
  }

  private fieldOfOne(text: string): Field {
    const known = this.cached.get(text)
    if (known) return known
    if (text.length > LONGEST_COMPARED_VALUE) throw new ValueTooLongError(this.rule.attribute, text.length)

    const visible = asItLooks(text)
    if (!visible.trim()) return NO_VALUE

    // By way of upper case, so that STRASSE and Straße come out alike.
    const compared = this.rule.ignoreCase ? visible.toUpperCase().toLowerCase() : visible
    const own = { text, prepared: this.comparer?.prepare(compared) }
    const field = { own, all: [own] }
    if (++this.misses % MISSES_PER_KEPT === 0 && this.cached.size < MOST_CACHED) this.cached.set(text, field)
    return field
  }
}
