// Templates and lists.
import type { Cursor } from './cursor'
import { parseCalls, parseSlot } from './parse-slot'
import type { Body, List, Part, Template } from './syntax'

/** Any other bar is text. */
const TAIL = /\|\s*(?:[A-Z\d_]{2,}|\$[A-Z][A-Z\d_]*)(?![\p{L}\p{N}_])/uy
const END_OF_TEMPLATE = new RegExp(`$|${TAIL.source}`, 'uy')
const END_OF_ITEM = /$|[,\]]/y
const END_OF_STRING = /$/y
const CLOSING_QUOTE = /$|["”]/y

/** The cursor holds one line, trimmed. */
export function parseBody(cursor: Cursor): Body {
  const start = cursor.at
  const list = parseList(cursor)
  if (list) return list

  cursor.at = start
  const parts = parseText(cursor, END_OF_TEMPLATE)
  const tail = parseCalls(cursor)
  if (!cursor.isAtEnd) cursor.fail(`unexpected "${cursor.next}". Only calls may follow a call outside braces`)
  return { kind: 'template', parts, tail }
}

/** For what a string holds: text and slots, with its spaces kept. */
export function parseSlotsIn(cursor: Cursor): Template {
  return { kind: 'template', parts: parseParts(cursor, END_OF_STRING), tail: [] }
}

/** Nothing if the brackets prove to be text, as in `[{dept}] {name}`. */
function parseList(cursor: Cursor): List | undefined {
  const { at } = cursor
  const opening = cursor.take(/(>>\s*)?\[/y)
  if (!opening) return undefined

  const items: Template[] = []
  do {
    cursor.skipSpaces()
    items.push({ kind: 'template', parts: parseText(cursor, END_OF_ITEM), tail: [] })
  } while (cursor.takeSign(','))

  const isWhole = cursor.takeSign(']') && cursor.isAtEnd
  return isWhole ? { kind: 'list', items, keepsStored: opening.startsWith('>>'), at } : undefined
}

/** Up to `end`, without the spaces before it, and without its quotes if it is one string. */
function parseText(cursor: Cursor, end: RegExp): Part[] {
  const start = cursor.at
  const quoted = cursor.isAtQuote ? parseQuoted(cursor, end) : undefined
  if (quoted) return quoted

  cursor.at = start
  const parts = parseParts(cursor, end)
  const last = parts.at(-1)
  return last?.kind === 'text' ? [...parts.slice(0, -1), { kind: 'text', text: last.text.trimEnd() }] : parts
}

function parseQuoted(cursor: Cursor, end: RegExp): Part[] | undefined {
  const start = cursor.at
  const isAtEnd = () => {
    cursor.skipSpaces()
    return cursor.sees(end) !== undefined
  }

  const text = cursor.takeString()
  if (text === undefined) return undefined
  const isCutInSlot = text.lastIndexOf('{') > text.lastIndexOf('}') && !text.includes('"')
  if (!isCutInSlot) return isAtEnd() ? parseParts(cursor.within(text, start + 1), END_OF_STRING) : undefined

  // The quotes of an argument were not escaped, as in "{name | APPEND, "x"}".
  cursor.at = start + 1
  const parts = parseParts(cursor, CLOSING_QUOTE)
  return cursor.take(/["”]/y) && isAtEnd() ? parts : undefined
}

function parseParts(cursor: Cursor, end: RegExp): Part[] {
  const parts: Part[] = []
  let text = ''

  while (cursor.sees(end) === undefined) {
    if (cursor.next === '}') cursor.fail('this } closes nothing. For the sign itself, write {"}"}')

    if (cursor.next === '{') {
      if (text) parts.push({ kind: 'text', text })
      text = ''
      parts.push(parseSlot(cursor))
    } else {
      text += cursor.take(/./suy)
    }
  }
  return text ? [...parts, { kind: 'text', text }] : parts
}
