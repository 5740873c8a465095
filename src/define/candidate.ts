// Renders one candidate for a unique value.
import type { UniqueDefinition } from '../config/compile'
import type { Scope } from '../expression/expression'
import { Callable } from '../expression/velocity/values'
import { textOf } from '../model/attributes'
import { type Result, failureOf } from './result'
import { applyTransformsAround } from './transforms'

const COUNTER_MARK = '\u0000'

export interface Attempt {
  scope: Scope
  now: number
  newUuid: () => string
  isFree: (value: string) => boolean
}

/** `number` is absent on the first try of an ordinary definition. */
export function renderCandidate(definition: UniqueDefinition, attempt: Attempt, number?: number): Result {
  const counter = number?.toString().padStart(definition.digits, '0') ?? ''
  const evaluation = definition.template.evaluate(uniqueScope(definition, attempt, counter), attempt.now)
  if (evaluation.kind !== 'text') return failureOf(evaluation)
  if (!evaluation.text.trim()) return { kind: 'blank' }

  let { text } = evaluation
  let counterAt = evaluation.counterAt ?? placeOfCounter(text, counter)
  if (hasImpliedCounter(definition)) {
    counterAt = placeOfCounter(text, '')
    text = text.slice(0, counterAt) + counter + text.slice(counterAt)
  }

  const value = applyTransformsAround(text, counterAt, definition)
  if (value === undefined)
    return { kind: 'error', why: `maxLength ${definition.maxLength} leaves no room for it` }
  return value.trim() ? { kind: 'value', value } : { kind: 'blank' }
}

/**
 * A text that is the same for two people only if all their candidates are.
 * Nothing if the template looks at the counter or at what is free, or draws random values.
 */
export function patternOf(definition: UniqueDefinition, attempt: Attempt): string | undefined {
  const { template } = definition
  const { reads, inspects, isRandom } = template
  if (isRandom || inspects.has('counter') || reads.has('UUID') || reads.has('isUnique')) return undefined

  const evaluation = template.evaluate(uniqueScope(definition, attempt, COUNTER_MARK), attempt.now)
  if (evaluation.kind !== 'text') return undefined

  // With the counter left out too, a mark in a user's data cannot pass for it.
  const bare = template.evaluate(uniqueScope(definition, attempt, ''), attempt.now)
  return bare.kind === 'text' && !bare.text.includes(COUNTER_MARK) ? evaluation.text : undefined
}

function hasImpliedCounter({ useIncrementalCounter, template }: UniqueDefinition): boolean {
  return !useIncrementalCounter && !template.reads.has('counter') && !template.reads.has('UUID')
}

/** For a template that does not print `$counter` itself, though it may have put it in a string. */
function placeOfCounter(text: string, counter: string): number {
  const domainAt = text.lastIndexOf('@')
  const end = domainAt >= 0 ? domainAt : text.trimEnd().length
  return counter && text.endsWith(counter, end) ? end - counter.length : end
}

function uniqueScope(definition: UniqueDefinition, attempt: Attempt, counter: string): Scope {
  let uuid: string | undefined

  const isUnique = ([asked]: unknown[]): boolean => {
    const text = typeof asked === 'object' ? '' : textOf(asked)
    const value = applyTransformsAround(text, placeOfCounter(text, ''), definition)
    return value !== undefined && value.trim() !== '' && attempt.isFree(value)
  }

  return (name) => {
    if (name === 'counter') return counter
    if (name === 'UUID') return (uuid ??= attempt.newUuid())
    return name === 'isUnique' ? new Callable(isUnique) : attempt.scope(name)
  }
}
