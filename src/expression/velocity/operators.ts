// Operators follow JavaScript, except that arithmetic on an unresolved value stays unresolved.
import type { Budget } from '../limits'
import { type Primitive, toPrimitive } from './values'

export type Operator = (left: unknown, right: unknown, budget: Budget) => unknown

function comparable(value: unknown, budget: Budget): Primitive | undefined {
  return value instanceof Date ? value.getTime() : toPrimitive(value, budget)
}

function arithmetic(compute: (left: number, right: number) => number): Operator {
  return (left, right, budget) => {
    const [a, b] = [comparable(left, budget), comparable(right, budget)]
    return a === undefined || b === undefined ? undefined : compute(Number(a), Number(b))
  }
}

function ordering(holds: (left: Primitive, right: Primitive) => boolean): Operator {
  return (left, right, budget) => {
    const [a, b] = [comparable(left, budget), comparable(right, budget)]
    return a !== undefined && b !== undefined && holds(a, b)
  }
}

const add: Operator = (left, right, budget) => {
  const [a, b] = [toPrimitive(left, budget), toPrimitive(right, budget)]
  if (a === undefined || b === undefined) return undefined
  if (typeof a !== 'string' && typeof b !== 'string') return Number(a) + Number(b)

  budget.allowLength(String(a).length + String(b).length)
  return `${a}${b}`
}

// oxlint-disable-next-line eqeqeq -- in this dialect "07" equals 7
const equal: Operator = (left, right, budget) => comparable(left, budget) == comparable(right, budget)

export const BINARY_OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['+', add],
  ['-', arithmetic((a, b) => a - b)],
  ['*', arithmetic((a, b) => a * b)],
  ['/', arithmetic((a, b) => a / b)],
  ['%', arithmetic((a, b) => a % b)],
  ['<', ordering((a, b) => a < b)],
  ['<=', ordering((a, b) => a <= b)],
  ['>', ordering((a, b) => a > b)],
  ['>=', ordering((a, b) => a >= b)],
  ['==', equal],
  ['!=', (left, right, budget) => !equal(left, right, budget)],
])
