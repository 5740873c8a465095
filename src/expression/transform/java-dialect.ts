// Velocity as ISC runs it: on Java's strings and whole numbers.
import { replaceText } from '../../values/characters'
import { javaRegex } from '../../values/java/regex'
import { javaSubstring, javaTrim } from '../../values/java/text'
import { didYouMean } from '../../values/nearest'
import { fail } from '../../values/value-error'
import { wholeNumber } from '../../values/whole-number'
import { assertLength } from '../limits'
import type { Facts } from '../facts'
import { type Dialect, dialectOf } from '../velocity/dialect'
import { callMethod } from '../velocity/members'
import { BINARY_OPERATORS, type Operator } from '../velocity/operators'
import type { Render } from '../velocity/render'
import type { Operand, PathStep } from '../velocity/syntax'
import { isPrimitive, toPrimitive } from '../velocity/values'
import { IDENTITY_METHODS, checkIdentityPath } from './identity-bean'

const whole = wholeNumber()
const optionalWhole = (text: string | undefined) => (text === undefined ? undefined : whole(text))

type TextMethod = (text: string, first: string, second: string | undefined) => unknown

export const TEXT_METHODS: ReadonlyMap<string, TextMethod> = new Map<string, TextMethod>([
  ['length', (text) => text.length],
  ['isEmpty', (text) => text === ''],
  ['charAt', (text, at) => javaSubstring(text, whole(at), whole(at) + 1)],
  ['substring', (text, begin, end) => javaSubstring(text, whole(begin), optionalWhole(end))],
  ['indexOf', (text, wanted, from) => text.indexOf(wanted, optionalWhole(from))],
  ['lastIndexOf', (text, wanted, from) => text.lastIndexOf(wanted, optionalWhole(from))],
  ['contains', (text, wanted) => text.includes(wanted)],
  ['startsWith', (text, wanted, from) => text.startsWith(wanted, optionalWhole(from))],
  ['endsWith', (text, wanted) => text.endsWith(wanted)],
  ['equals', (text, other) => text === other],
  ['equalsIgnoreCase', (text, other) => text.toLowerCase() === other.toLowerCase()],
  ['toLowerCase', (text) => text.toLowerCase()],
  ['toUpperCase', (text) => text.toUpperCase()],
  ['toString', (text) => text],
  ['trim', javaTrim],
  ['concat', (text, other) => text + other],
  ['replace', replace],
  [
    'replaceAll',
    (text, regex, replacement = '') => javaRegex(regex).replacer(replacement, assertLength)(text),
  ],
  ['split', (text, regex, limit) => javaRegex(regex).split(text, optionalWhole(limit))],
  ['matches', (text, regex) => javaRegex(regex).matchesAll(text)],
])

const REGEX_METHODS = ['replaceAll', 'split', 'matches']
const COLLECTION_METHODS = [
  'size',
  'get',
  'add',
  'put',
  'remove',
  'subList',
  'keySet',
  'entrySet',
  'getKey',
  'getValue',
]
const METHODS = [...TEXT_METHODS.keys(), 'parseInt', ...COLLECTION_METHODS, ...IDENTITY_METHODS]
const ONLY_IN_ISC = ['application', 'field', 'attributeDefinition']

/** Values of different kinds are compared by their text, so `"07"` is not 7. */
const equal: Operator = (left, right, budget) =>
  toPrimitive(left, budget)?.toString() === toPrimitive(right, budget)?.toString()

const divideWhole: Operator = (left, right, budget) => {
  const quotient = BINARY_OPERATORS.get('/')?.(left, right, budget)
  if (!Number.isFinite(quotient)) return undefined
  return Number.isInteger(left) && Number.isInteger(right) ? Math.trunc(Number(quotient)) : quotient
}

/** `isVariable` tells whether the transform has a key of that name. */
export function javaDialect(facts: Facts, isVariable: (name: string) => boolean): Dialect {
  const { helpers } = dialectOf()

  return {
    helpers,
    operator: operatorFor,
    callMethod: callAsJava,
    check({ id, path = [] }, isLocal) {
      const isOwn = isLocal || isVariable(id)
      if (!isOwn && helpers.has(id)) return []
      if (!isOwn && ONLY_IN_ISC.includes(id))
        fail(`$${id} is not supported: it exists only inside ISC. Write out the text that it would give`)
      if (!isOwn && id === 'identity') checkIdentityPath(path, facts)

      path.forEach(checkStep)
      return !isOwn && id.endsWith('_')
        ? [`The underscore in $${id} is read as part of the name. Write \${${id.slice(0, -1)}}_.`]
        : []
    },
  }
}

function checkStep(step: PathStep): void {
  if (step.type === 'property' && step.id === 'class')
    fail(".class is not supported: Java's classes exist only inside ISC. Use dateFormat, dateMath or replace")
  if (step.type !== 'method') return

  if (!METHODS.includes(step.id))
    fail(`the method ${step.id}() is not supported. Use a nested transform.${didYouMean(step.id, METHODS)}`)

  const [regex] = step.args || []
  const isFixedText = regex?.type === 'string' && !(regex.isEval && /\$[!{a-z_]|#/i.test(regex.value))
  if (REGEX_METHODS.includes(step.id) && isFixedText) javaRegex(regex.value)
}

function operatorFor(symbol: string, operands: readonly Operand[]): Operator | undefined {
  if (symbol === '==') return equal
  if (symbol === '!=') return (left, right, budget) => !equal(left, right, budget)
  return symbol === '/' && !operands.some(hasDecimal) ? divideWhole : BINARY_OPERATORS.get(symbol)
}

/** `2.0` is a whole number by the time that it is evaluated. */
function hasDecimal(operand: Operand): boolean {
  return operand.type === 'decimal' || (operand.type === 'math' && operand.expression.some(hasDecimal))
}

function callAsJava(target: unknown, name: string, args: unknown[], render: Render): unknown {
  const [first] = args
  if (typeof target === 'string') return callOnText(target, name, args, render)
  if (typeof target === 'number' && name === 'parseInt')
    return isPrimitive(first) ? whole(String(first)) : undefined
  if (isPrimitive(target) && name === 'equals') return target === first
  if (Array.isArray(target) && name === 'contains') return target.includes(first)
  if (Array.isArray(target) && name === 'isEmpty') return target.length === 0
  return callMethod(target, name, args, render)
}

function callOnText(text: string, name: string, args: unknown[], { budget }: Render): unknown {
  const method = TEXT_METHODS.get(name) ?? fail(`a text has no method ${name}()`)
  if (!args.every(isPrimitive)) return name.startsWith('equals') ? false : undefined

  const [first = '', second] = args.map(String)
  budget.allowLength(text.length + first.length)
  if (REGEX_METHODS.includes(name)) budget.step(100)
  return method(text, first, second)
}

function replace(text: string, old: string, replacement = ''): string {
  assertLength(text.split(old).length * (replacement.length - old.length))
  return replaceText(text, old, replacement)
}
