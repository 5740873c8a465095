// A condition is a SCIM filter.
import { isDecimal } from '../../values/decimals'
import { parseLogic } from '../../values/logic'
import { didYouMean } from '../../values/nearest'
import { LIMITS } from '../limits'
import type { Cursor } from './cursor'
import { parseSlot } from './parse-slot'
import { COMPARISONS, type Condition, type Name, type Operand, type Slot, type Term } from './syntax'

const WORD = /[^\s(){}"“”]+/y
const KEYWORDS = { and: /\s*and(?![^\s({])/iy, or: /\s*or(?![^\s({])/iy, not: /\s*not(?=[\s({])/iy }
const OPERATORS = [...COMPARISONS, 'pr']

/** Reads to the end of the line. */
export function parseCondition(cursor: Cursor): Condition {
  const condition = parseLogic({
    take: (word) => Boolean(word === '(' ? cursor.takeSign(word) : cursor.take(KEYWORDS[word])),
    close: () => cursor.takeSign(')') || cursor.fail('a closing bracket belongs here'),
    term: () => parseComparison(cursor),
    deepest: LIMITS.depth,
    tooDeep: () => cursor.fail(`the condition nests more than ${LIMITS.depth} levels deep`),
  })
  cursor.skipSpaces()
  if (!cursor.isAtEnd) {
    const found = cursor.sees(WORD) ?? cursor.next
    cursor.fail(
      `unexpected "${found}". Join conditions with "and" or "or", and put the result on the next line`,
    )
  }
  return condition
}

function parseComparison(cursor: Cursor): Term {
  const left = parseNameOrSlot(cursor, "an attribute's name or a slot")
  cursor.skipSpaces()

  const { at } = cursor
  const written = cursor.take(WORD) ?? ''
  if (written.toLowerCase() === 'pr') return { kind: 'present', left }

  const operator = COMPARISONS.find((each) => each === written.toLowerCase())
  if (operator) return { kind: 'compare', left, operator, right: parseRightSide(cursor) }

  const hint = /^[a-z]{3,}$/i.test(written) ? didYouMean(written, OPERATORS) : ''
  return cursor.fail(`an operator belongs here: ${OPERATORS.join(', ')}.${hint}`, at)
}

function parseRightSide(cursor: Cursor): Operand {
  cursor.skipSpaces()
  if (cursor.isAtQuote) return { kind: 'text', text: cursor.requireString() }

  const operand = parseNameOrSlot(cursor, 'a value to compare with')
  if (operand.kind === 'slot') return operand
  if (operand.name.startsWith("'")) cursor.fail('text goes in double quotes', operand.at)

  const text = operand.name.toLowerCase()
  if (text === 'null') return { kind: 'null' }
  if (text === 'true' || text === 'false') return { kind: 'boolean', text }
  return isDecimal(text) ? { kind: 'number', text } : operand
}

function parseNameOrSlot(cursor: Cursor, wanted: string): Name | Slot {
  cursor.skipSpaces()
  if (cursor.next === '{') return parseSlot(cursor)

  const { at } = cursor
  return { kind: 'name', name: cursor.take(WORD) ?? cursor.fail(`${wanted} belongs here`), at }
}
