// Renders the candidates that one pattern gives one person.
import type { Pattern, UniqueDefinition } from '../config/unique-definitions'
import type { Evaluation } from '../expression/expression'
import type { Scope } from '../expression/scope'
import { Callable } from '../expression/velocity/values'
import { textOf } from '../model/attributes'
import { type Result, failureOf } from './result'
import { applyTransformsAround } from './transforms'

const COUNTER_MARK = '\u0000'

export interface Attempt {
  scope: Scope
  now: number
  maxAttempts: number
  newUuid: () => string
  isFree: (value: string) => boolean
}

export class Candidates {
  private first: Evaluation | undefined

  constructor(
    private readonly definition: UniqueDefinition,
    readonly pattern: Pattern,
    private readonly attempt: Attempt,
  ) {}

  /** How many there are, unless they come from a sequence. */
  get count(): number {
    const { varies, tries } = this.pattern
    if (this.series) return this.series.count + 1
    return varies === 'none' ? 1 : (tries ?? this.attempt.maxAttempts)
  }

  /** Try 0 has an empty counter. */
  at(tryNumber: number): Result {
    const { series } = this
    if (tryNumber === 0) return this.shaped(this.bare, '')
    return series ? this.shaped(series.candidate(tryNumber), '') : this.numbered(tryNumber)
  }

  numbered(number: number): Result {
    const counter = number.toString().padStart(this.definition.digits, '0')
    return this.shaped(this.evaluate(counter), counter)
  }

  /** For `counterPerBase`: the value with an empty counter, cut to leave room for its digits. */
  base(): Result {
    const { maxLength } = this.pattern
    const room = maxLength > 0 ? Math.max(1, maxLength - this.definition.digits) : 0
    return this.shaped(this.bare, '', room)
  }

  /** The tries that could give one of these keys, going by the numbers in them. It spares rendering all. */
  triesThatMayGive(keys: readonly string[]): number[] {
    const { count, series, pattern } = this
    const offset = series ? series.start - 1 : 0
    const numbers = series || pattern.varies !== 'random' ? keys.flatMap(numbersIn) : []
    const tries = new Set([0, ...numbers.map((number) => number - offset)])
    return [...tries].filter((tryNumber) => tryNumber >= 0 && tryNumber < count).sort((a, b) => a - b)
  }

  /**
   * A text that is the same for two people only if all their candidates are.
   * Nothing if the template looks at the counter or at what is free, or draws random values.
   */
  signature(): string | undefined {
    const { reads, inspects, isRandom } = this.pattern.template
    if (isRandom || inspects.has('counter') || reads.has('UUID') || reads.has('isUnique')) return undefined
    if (this.series) return JSON.stringify([this.count, this.at(0), this.at(1), this.at(this.count - 1)])

    // With the counter left out too, a mark in a user's data cannot pass for it.
    const { bare } = this
    if (bare.kind !== 'text' || bare.text.includes(COUNTER_MARK)) return undefined

    const marked = this.evaluate(COUNTER_MARK)
    return marked.kind === 'text' ? marked.text : undefined
  }

  get series() {
    return this.bare.kind === 'text' ? this.bare.series : undefined
  }

  private get bare(): Evaluation {
    return (this.first ??= this.evaluate(''))
  }

  private evaluate(counter: string): Evaluation {
    const { scope, now, newUuid } = this.attempt
    let uuid: string | undefined

    return this.pattern.template.evaluate((name) => {
      if (name === 'counter') return counter
      if (name === 'UUID') return (uuid ??= newUuid())
      return name === 'isUnique' ? new Callable(([asked]) => this.isUnique(asked)) : scope(name)
    }, now)
  }

  private isUnique(asked: unknown): boolean {
    const text = typeof asked === 'object' ? '' : textOf(asked)
    const value = this.transformed(text, placeOfCounter(text, ''), this.pattern.maxLength)
    return value !== undefined && value.trim() !== '' && this.attempt.isFree(value)
  }

  private shaped(evaluation: Evaluation, counter: string, maxLength = this.pattern.maxLength): Result {
    if (evaluation.kind !== 'text') return failureOf(evaluation)
    if (!evaluation.text.trim()) return { kind: 'blank' }

    let { text } = evaluation
    let counterAt = evaluation.counterAt ?? placeOfCounter(text, counter)
    if (this.pattern.varies === 'implied' && !this.series) {
      counterAt = placeOfCounter(text, '')
      text = text.slice(0, counterAt) + counter + text.slice(counterAt)
    }

    const value = this.transformed(text, counterAt, maxLength)
    if (value === undefined)
      return { kind: 'error', why: `maxLength ${this.pattern.maxLength} leaves no room for it` }
    return value.trim() ? { kind: 'value', value } : { kind: 'blank' }
  }

  private transformed(text: string, counterAt: number, maxLength: number): string | undefined {
    const { definition } = this
    const transforms = maxLength === definition.maxLength ? definition : { ...definition, maxLength }
    return applyTransformsAround(text, counterAt, transforms)
  }
}

/** For a template that does not print `$counter` itself, though it may have put it in a string. */
function placeOfCounter(text: string, counter: string): number {
  const domainAt = text.lastIndexOf('@')
  const end = domainAt >= 0 ? domainAt : text.trimEnd().length
  return counter && text.endsWith(counter, end) ? end - counter.length : end
}

const LONGEST_COUNTER = 6

/** The text beside a counter may be digits too, so every stretch of them counts. */
function numbersIn(key: string): number[] {
  const numbers: number[] = []
  for (const digits of key.match(/\d+/g) ?? []) {
    for (let start = 0; start < digits.length; start++) {
      const last = Math.min(digits.length, start + LONGEST_COUNTER)
      for (let end = start + 1; end <= last; end++) numbers.push(Number(digits.slice(start, end)))
    }
  }
  return numbers
}
