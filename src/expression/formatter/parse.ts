// A formatter's lines: one body, or branches that have one each.
import { Cursor } from './cursor'
import { parseBody } from './parse-body'
import { parseCondition } from './parse-condition'
import { parseCall, parseCalls } from './parse-slot'
import type { Body, Branch, Call } from './syntax'

const IF = /IF(?![^\s({])/y
const ELSE_IF = /ELSE\s+IF(?![^\s({])/y
const ELSE = /ELSE(?!\S)/y

export function parseFormatter(source: string): Branch[] {
  const lines = linesOf(source)
  const [first = new Cursor(source, ''), second] = lines
  if (first.sees(IF)) return parseBranches(lines)

  second?.fail('a formatter is one line, unless it starts with IF')
  return [{ body: parseBody(first) }]
}

/** What a `$NAME` stands for. Its first bar is optional. */
export function parsePipeline(source: string): Call[] {
  const cursor = new Cursor(source)
  cursor.takeSign('|')
  const calls = [parseCall(cursor), ...parseCalls(cursor)]
  if (!cursor.isAtEnd) cursor.fail(`unexpected "${cursor.next}". A named pipeline holds only calls`)
  return calls
}

/** Trimmed, and without the blank ones. */
function linesOf(source: string): Cursor[] {
  return [...source.matchAll(/\S[^\r\n]*/g)].map((line) => new Cursor(source, line[0].trimEnd(), line.index))
}

function parseBranches(lines: readonly Cursor[]): Branch[] {
  const branches: Branch[] = []

  for (let at = 0; at < lines.length; at += 2) {
    const head = lines[at] as Cursor
    const start = head.at
    if (at > 0 && !branches.at(-1)?.when) head.fail('nothing may follow the result of ELSE')

    const isConditional = head.take(at === 0 ? IF : ELSE_IF) !== undefined
    if (!isConditional && !head.take(ELSE)) head.fail('ELSE IF or ELSE belongs here. A result is one line')
    if (!isConditional && !head.isAtEnd) head.fail('the result of ELSE goes on the next line')

    const when = isConditional ? { condition: parseCondition(head), written: head.since(start) } : undefined
    branches.push({ when, body: parseResult(head, lines[at + 1]) })
  }
  return branches
}

function parseResult(head: Cursor, line: Cursor | undefined): Body {
  if (!line || line.sees(ELSE)) return head.fail('this branch has no result. Write one on the next line')
  if (line.sees(IF)) line.fail('branches do not nest. Join the conditions with "and"')
  return parseBody(line)
}
