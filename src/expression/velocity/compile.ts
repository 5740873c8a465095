// velocityjs parses, and we evaluate. Its own evaluator reaches whatever JavaScript can, so making it
// safe means listing what is forbidden. Ours lists what is allowed.
import { messageOf } from '../../model/fusion-error'
import { type Evaluation, type Expression, ExpressionSyntaxError, type Trace } from '../expression'
import { LIMITS } from '../limits'
import type { Scope } from '../scope'
import type { Compilation } from './compilation'
import { dialectOf } from './dialect'
import { compileCaptured, compileNodes } from './directives'
import { parseTemplate } from './parse'
import { type Instruction, Render } from './render'

export function compileVelocity(
  source: string,
  { name = '', isUnique = false, dialect = dialectOf() } = {},
): Expression {
  if (source.length > LIMITS.sourceLength) {
    throw new ExpressionSyntaxError(`it is longer than ${LIMITS.sourceLength} characters`)
  }

  const compilation: Compilation = {
    isUnique,
    name,
    dialect,
    dateReads: [],
    reads: new Set(),
    inspects: new Set(),
    isRandom: false,
    followsClock: false,
    locals: new Set(),
    macros: new Set(),
    warnings: new Set(),
    depth: 0,
    chained: 0,
    captures: 0,
    compileQuoted: (quoted) => compileQuoted(quoted, compilation),
  }
  const template = compileNodes(parseTemplate(source), compilation)
  const { reads, inspects, isRandom, followsClock, dateReads, warnings } = compilation

  for (const read of reads) {
    if (read.endsWith('-'))
      warnings.add(`The hyphen in $${read} is read as part of the name. Write \${${read.slice(0, -1)}}-.`)
  }
  return {
    source,
    reads,
    inspects,
    isRandom,
    followsClock,
    dateReads,
    warnings: [...warnings],
    evaluate: (scope, now, trace) => evaluate(template, scope, now, trace),
  }
}

function compileQuoted(quoted: string, compilation: Compilation): Instruction {
  try {
    return compileCaptured(parseTemplate(quoted), compilation)
  } catch (error) {
    throw new ExpressionSyntaxError(`in the string "${quoted}", ${messageOf(error)}`)
  }
}

function evaluate(template: Instruction, scope: Scope, now: number, trace?: Trace): Evaluation {
  const render = new Render(scope, now, trace)
  try {
    template(render)
  } catch (error) {
    return { kind: 'error', message: messageOf(error) }
  }

  const { text, counterAt, unresolved } = render.output
  return unresolved === undefined
    ? { kind: 'text', text, counterAt }
    : { kind: 'unresolved', reference: unresolved }
}
