import { textsIn } from '../../model/attributes'
import { composed } from '../../values/characters'
import { compareDecimals, isDecimal } from '../../values/decimals'
import { compileLogic } from '../../values/logic'
import { detectDate } from '../../values/time/go-layouts'
import { compareMoments } from '../../values/time/moment'
import { isEmpty } from '../loose-names'
import { firstText } from '../scope'
import type { Compilation } from './compilation'
import { type Reader, compileName } from './names'
import type { Run } from './run'
import type { Comparison, Condition, Operand } from './syntax'
import { compileSlot } from './templates'

export type Test = (run: Run) => boolean

/** Neither side is empty. */
type Comparer = (left: string, right: string) => boolean

const COMPARERS: Readonly<Record<Exclude<Comparison, 'ne'>, Comparer>> = {
  eq: (left, right) => left === right,
  co: (left, right) => left.includes(right),
  sw: (left, right) => left.startsWith(right),
  ew: (left, right) => left.endsWith(right),
  lt: (left, right) => order(left, right) < 0,
  le: (left, right) => order(left, right) <= 0,
  gt: (left, right) => order(left, right) > 0,
  ge: (left, right) => order(left, right) >= 0,
}

/** What `eq` means against a literal that is no text. */
const EQUALS: Readonly<Partial<Record<Operand['kind'], Comparer>>> = {
  number: (left, right) => isDecimal(left) && compareDecimals(left, right) === 0,
  boolean: (left, right) => left.toLowerCase() === right,
}

export function compileCondition(condition: Condition, compilation: Compilation): Test {
  return compileLogic(condition, (term): Test => {
    if (term.kind === 'compare') return compileComparison(term.left, term.operator, term.right, compilation)

    const read = compileOperand(term.left, compilation)
    return (run) => !isEmpty(read(run))
  })
}

function compileComparison(
  left: Operand,
  operator: Comparison,
  right: Operand,
  compilation: Compilation,
): Test {
  if (operator === 'ne') return negated(compileComparison(left, 'eq', right, compilation))

  const readLeft = compileOperand(left, compilation)
  if (operator === 'eq' && right.kind === 'null') return (run) => isEmpty(readLeft(run))
  if (operator === 'eq' && right.kind === 'text' && right.text === '')
    compilation.facts.warnings.add('Nothing equals "". To test for an empty value, write eq null, or use pr.')

  const readRight = compileOperand(right, compilation)
  const holds = (operator === 'eq' && EQUALS[right.kind]) || COMPARERS[operator]

  return (run) => {
    const value = readLeft(run)
    const [leftText, rightText] = [composed(firstText(value)), composed(firstText(readRight(run)))]
    if (leftText === '' || rightText === '') return false

    if (operator === 'co' && Array.isArray(value)) return textsIn(value).map(composed).includes(rightText)
    return holds(leftText, rightText)
  }
}

function compileOperand(operand: Operand, compilation: Compilation): Reader {
  switch (operand.kind) {
    case 'name':
      return compileName(operand, compilation)
    case 'slot':
      return compileSlot(operand, compilation)
    case 'null':
      return () => undefined
    default:
      return () => operand.text
  }
}

function negated(test: Test): Test {
  return (run) => !test(run)
}

/** NaN, for which no ordering holds, unless both are numbers or both are dates. */
function order(left: string, right: string): number {
  if (isDecimal(left) && isDecimal(right)) return compareDecimals(left, right)

  const [first, second] = [detectDate(left), detectDate(right)]
  return first && second ? compareMoments(first.moment, second.moment) : NaN
}
