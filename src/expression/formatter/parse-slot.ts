// Slots, and the calls in them.
import type { Cursor } from './cursor'
import { FUNCTIONS } from './functions/table'
import type { Argument, Call, Slot } from './syntax'

const CALL_NAME = /\$?\w+/y
const BARE_ARGUMENT = /[^,|)}]*/y
const ATTRIBUTE = /[^|{}]*/y
/** A word in capitals, and the sign that shows it to be called. */
const CALLED_WORD = /[A-Z][A-Z\d_]+(?=\s*[,("“])/y
const LONE_WORD = /\$?[A-Z][A-Z\d_]*(?=[\s,(|}])/y

/** The cursor is at the opening brace. */
export function parseSlot(cursor: Cursor): Slot {
  const start = cursor.at++
  cursor.skipSpaces()

  const opensWithCall = isAtOpeningCall(cursor)
  const source = opensWithCall ? undefined : parseSource(cursor)
  const calls = [...(opensWithCall ? [parseCall(cursor)] : []), ...parseCalls(cursor)]

  if (!cursor.takeSign('}')) {
    if (cursor.isAtEnd) cursor.fail('this { is not closed. For the sign itself, write {"{"}', start)
    cursor.fail(`unexpected "${cursor.next}". A bar or a closing brace belongs here`)
  }
  if (!source && calls.length === 0) cursor.fail('this slot is empty', start)
  return { kind: 'slot', source, calls, written: cursor.since(start) }
}

/** Each has a bar before it. */
export function parseCalls(cursor: Cursor): Call[] {
  const calls: Call[] = []
  while (cursor.takeSign('|')) calls.push(parseCall(cursor))
  return calls
}

export function parseCall(cursor: Cursor): Call {
  cursor.skipSpaces()
  const { at } = cursor
  const name = cursor.take(CALL_NAME) ?? cursor.fail("a function's name belongs here")
  return { name, args: parseArguments(cursor), at, written: cursor.since(at) }
}

function isAtOpeningCall(cursor: Cursor): boolean {
  const word = cursor.sees(LONE_WORD) ?? ''
  if (FUNCTIONS.get(word)?.isGenerator || (word.startsWith('$') && cursor.sees(/\$\w+\s*[|}]/y))) return true

  const called = cursor.sees(CALLED_WORD) ?? ''
  if (FUNCTIONS.has(called))
    cursor.fail(`${called} takes its input from a bar. Write {attribute | ${called}, …}`)

  // An attribute may be called COST (USD). With a comma, it is rather a generator that is misspelt.
  return called !== '' && cursor.sees(/\w+(\(|\s*,)/y) !== undefined
}

function parseSource(cursor: Cursor): Slot['source'] {
  if (cursor.isAtQuote) return { kind: 'text', text: cursor.requireString() }

  const { at } = cursor
  const name = cursor.take(ATTRIBUTE)?.trim()
  return name ? { kind: 'name', name, at } : undefined
}

function parseArguments(cursor: Cursor): Argument[] {
  if (cursor.takeSign('(')) {
    if (cursor.takeSign(')')) return []

    const args = parseList(cursor)
    if (!cursor.takeSign(')')) cursor.fail('a comma or a closing bracket belongs here')
    return args
  }
  const hasComma = cursor.takeSign(',')
  return hasComma || !(cursor.isAtEnd || /[|}]/.test(cursor.next)) ? parseList(cursor) : []
}

function parseList(cursor: Cursor): Argument[] {
  const args = [parseArgument(cursor)]
  while (cursor.takeSign(',')) args.push(parseArgument(cursor))
  return args
}

function parseArgument(cursor: Cursor): Argument {
  cursor.skipSpaces()
  const { at } = cursor
  if (cursor.isAtQuote) return { text: cursor.requireString(), isQuoted: true, at }

  const text = cursor.take(BARE_ARGUMENT)?.trim()
  if (!text) cursor.fail('an argument belongs here. For an empty one, write ""', at)
  if (text.includes('{')) cursor.fail('put an argument that holds a brace in double quotes', at)
  return { text, isQuoted: false, at }
}
