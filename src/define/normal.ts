import type { NormalDefinition } from '../config/compile'
import type { Trace } from '../expression/expression'
import type { Scope } from '../expression/scope'
import { hasValue } from '../model/attributes'
import { distinct } from '../values/order'
import { type Result, failureOf } from './result'
import { applyTransforms } from './transforms'

/** Only a normal definition can give a list. */
export type NormalResult = Result | { kind: 'value'; value: string[] }

export function evaluateNormal(
  definition: NormalDefinition,
  scope: Scope,
  now: number,
  trace?: Trace,
): NormalResult {
  const evaluation = definition.template.evaluate(scope, now, trace)
  if (evaluation.kind !== 'text') return failureOf(evaluation)

  if (evaluation.items) {
    const items = distinct(evaluation.items.map((item) => applyTransforms(item, definition))).filter(hasValue)
    return items.length > 0 ? { kind: 'value', value: items } : { kind: 'blank' }
  }
  const value = applyTransforms(evaluation.text, definition)
  return value.trim() ? { kind: 'value', value } : { kind: 'blank' }
}
