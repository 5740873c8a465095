import type { NormalDefinition } from '../config/compile'
import type { Scope } from '../expression/expression'
import { type Result, failureOf } from './result'
import { applyTransforms } from './transforms'

export function evaluateNormal(definition: NormalDefinition, scope: Scope, now: number): Result {
  const evaluation = definition.template.evaluate(scope, now)
  if (evaluation.kind !== 'text') return failureOf(evaluation)

  const value = applyTransforms(evaluation.text, definition)
  return value.trim() ? { kind: 'value', value } : { kind: 'blank' }
}
