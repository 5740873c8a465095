import { Helper as VelocityText, parse } from 'velocityjs'
import { ExpressionSyntaxError, positionIn } from '../expression'
import type { Node, Position, Reference } from './syntax'

interface ParseFailure {
  hash?: { text?: string; loc?: { last_line: number; last_column: number } }
}

const END = '#{end}'
const END_MARK = '\u0000'
const LEFT_OPEN = 'a bracket, brace or quote is not closed'

/**
 * velocityjs's parser, made to refuse unbalanced blocks. Left to itself it drops all that follows a surplus `#end`,
 * and doubles all that follows each unclosed block, which soon fills the memory.
 */
export function parseTemplate(source: string): Node[] {
  assertGrammatical(source)
  assertBalanced(source)
  return parse(source) as unknown as Node[]
}

export function textOfReference(reference: Reference): string {
  return String(VelocityText.getRefText(reference as never))
}

export function syntaxErrorAt(problem: string, position: Position | undefined): ExpressionSyntaxError {
  return new ExpressionSyntaxError(
    problem,
    position && { line: position.first_line, column: position.first_column + 1 },
  )
}

function assertGrammatical(source: string): void {
  try {
    // After a leading #end, the parser reads everything and nests nothing.
    parse(`${END}\n${source}`)
  } catch (error) {
    const { text, loc } = (error as ParseFailure).hash ?? {}
    const problem = text?.trim() ? `unexpected "${text.trim()}"` : LEFT_OPEN

    // It gives the place of the last token that it understood.
    const position = loc ? { line: loc.last_line - 1, column: loc.last_column + 1 } : endOf(source)
    throw new ExpressionSyntaxError(problem, position)
  }
}

function assertBalanced(source: string): void {
  const nodes = parseWithEndMark(source)
  if (!nodes) throw new ExpressionSyntaxError(LEFT_OPEN, endOf(source))

  const last = nodes.at(-1)
  if (isEndMark(last)) return
  if (Array.isArray(last) && reachesEndMark(last))
    throw syntaxErrorAt(`this #${last[0].type} has no #end`, last[0].pos)

  // A cut inside a quoted string does not parse, and proves nothing.
  const surplus = [...source.matchAll(/#\{?end\}?/g)].find((end) => {
    const upToHere = parseWithEndMark(source.slice(0, end.index + end[0].length))
    return upToHere && !reachesEndMark(upToHere)
  })
  throw new ExpressionSyntaxError(
    surplus ? 'this #end closes nothing' : LEFT_OPEN,
    endOf(source.slice(0, surplus?.index)),
  )
}

/**
 * Parses the source followed by a mark and more than enough `#end`s.
 * The mark comes out last if all is well, inside any block that is left open, and not at all after a surplus `#end`.
 */
function parseWithEndMark(source: string): Node[] | undefined {
  try {
    return parse(`${source}\n#[[${END_MARK}]]#${END.repeat(source.split('#').length)}`) as unknown as Node[]
  } catch {
    return undefined
  }
}

function isEndMark(node: unknown): boolean {
  const { type, value } = (node ?? {}) as { type?: string; value?: string }
  return type === 'raw' && value === END_MARK
}

function reachesEndMark(node: unknown): boolean {
  return Array.isArray(node) ? reachesEndMark(node.at(-1)) : isEndMark(node)
}

function endOf(text: string): ReturnType<typeof positionIn> {
  return positionIn(text, text.length)
}
