import { parse } from 'velocityjs'
import { ExpressionSyntaxError } from '../expression'
import type { Node, Position } from './syntax'

const END_MARK = '\u0000'

/** velocityjs's parser, made to refuse the unbalanced blocks that it would silently repeat or drop. */
export function parseTemplate(source: string): Node[] {
  assertBalanced(source)
  return parseOrExplain(source)
}

export function syntaxErrorAt(problem: string, position: Position | undefined): ExpressionSyntaxError {
  return new ExpressionSyntaxError(
    problem,
    position && { line: position.first_line, column: position.first_column + 1 },
  )
}

function parseOrExplain(source: string): Node[] {
  try {
    return parse(source) as unknown as Node[]
  } catch (error) {
    const { text, loc } = (error as { hash?: { text?: string; loc?: Location } }).hash ?? {}
    const problem = text?.trim() ? `unexpected "${text.trim()}"` : 'a bracket, brace or quote is not closed'

    // The parser gives the place of the last token that it understood.
    const position = loc ? { line: loc.last_line, column: loc.last_column + 1 } : endOf(source)
    throw new ExpressionSyntaxError(problem, position)
  }
}

interface Location {
  last_line: number
  last_column: number
}

function assertBalanced(source: string): void {
  const last = lastNodeOf(source)
  if (isEndMark(last)) return

  const surplusEnd = [...source.matchAll(/#\{?end\}?/g)].find(
    (end) => !reachesEndMark(lastNodeOrNothing(source.slice(0, end.index + end[0].length))),
  )
  if (surplusEnd && !reachesEndMark(last)) {
    throw new ExpressionSyntaxError('this #end closes nothing', endOf(source.slice(0, surplusEnd.index)))
  }
  if (Array.isArray(last)) throw syntaxErrorAt(`this #${last[0].type} has no #end`, last[0].pos)
}

/**
 * Parses the source followed by a mark and more than enough `#end`s.
 * The mark comes out last if all is well, inside any block that is left open, and not at all after a surplus `#end`.
 */
function lastNodeOf(source: string): Node | undefined {
  try {
    return parseWithEndMark(source).at(-1)
  } catch {
    return parseOrExplain(source).at(-1)
  }
}

/** A cut inside a quoted string does not parse, and proves nothing. */
function lastNodeOrNothing(source: string): Node | undefined {
  try {
    return parseWithEndMark(source).at(-1)
  } catch {
    return { type: 'raw', value: END_MARK }
  }
}

function parseWithEndMark(source: string): Node[] {
  const closers = '#end '.repeat(source.split('#').length)
  return parse(`${source}\n#[[${END_MARK}]]#${closers}`) as unknown as Node[]
}

function isEndMark(node: Node | undefined): boolean {
  return typeof node === 'object' && !Array.isArray(node) && node.type === 'raw' && node.value === END_MARK
}

function reachesEndMark(node: Node | undefined): boolean {
  return Array.isArray(node) ? reachesEndMark(node.at(-1) as Node) : isEndMark(node)
}

function endOf(text: string): { line: number; column: number } {
  const lines = text.split('\n')
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 }
}
