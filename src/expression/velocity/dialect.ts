// Velocity's syntax is one, but what its values can do is the host's: JavaScript's in a definition, Java's in a transform.
import { lazily } from '../../values/remember'
import type { NgVersion } from '../library'
import type { Helper } from './helpers/helper'
import { helpersFor } from './helpers/table'
import { callMethod } from './members'
import { BINARY_OPERATORS, type Operator } from './operators'
import type { Render } from './render'
import type { Operand, Reference } from './syntax'

export interface Dialect {
  readonly helpers: ReadonlyMap<string, Helper>
  operator(symbol: string, operands: readonly Operand[]): Operator | undefined
  callMethod(target: unknown, name: string, args: unknown[], render: Render): unknown
  /** Sees each reference as it is compiled. It gives warnings, or throws an `ExpressionSyntaxError`. */
  check(reference: Reference, isLocal: boolean): string[]
}

/** Habits from Java's Velocity, and what to write here. */
const JAVA_HABITS = new Map([
  ['length', '.length without brackets'],
  ['contains', '.includes()'],
  ['equals', '=='],
  ['equalsIgnoreCase', '== after .toLowerCase()'],
  ['isEmpty', '#if(!$value)'],
  ['matches', '.match()'],
])

const DIALECTS = {
  '2.1': lazily(() => javaScriptDialect(false)),
  '2.2': lazily(() => javaScriptDialect(true)),
}

export function dialectOf(version: NgVersion = '2.1'): Dialect {
  return DIALECTS[version]()
}

function javaScriptDialect(isAs22: boolean): Dialect {
  return {
    helpers: helpersFor({ isAs22 }),
    operator: (symbol) => BINARY_OPERATORS.get(symbol),
    callMethod,
    check: ({ path = [] }) =>
      path.flatMap((step) => {
        const instead = step.type === 'method' && JAVA_HABITS.get(step.id)
        return instead ? [`.${step.id}() is Java's, and gives nothing here. Write ${instead}.`] : []
      }),
  }
}
