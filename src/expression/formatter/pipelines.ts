// Compiles calls to steps, with each `$NAME` written out in place.
import { composed } from '../../values/characters'
import { didYouMean } from '../../values/nearest'
import { ValueError } from '../../values/value-error'
import { ExpressionSyntaxError } from '../expression'
import { LIMITS, assertLength } from '../limits'
import type { Compilation } from './compilation'
import { Cursor } from './cursor'
import type { Arguments, FormatterFunction } from './functions/function'
import { FUNCTIONS } from './functions/table'
import { parsePipeline } from './parse'
import type { Printer, Run, Step } from './run'
import type { Argument, Call } from './syntax'

const MOST_CALLS = 2000

export interface Stage {
  readonly call: Call
  readonly step: Step
  readonly isGenerator: boolean
  readonly fillsGaps: boolean
}

/** Compiles the slots in an argument. */
export type ArgumentCompiler = (argument: Argument, compilation: Compilation) => Printer

export function compileCalls(
  calls: readonly Call[],
  compilation: Compilation,
  slotsIn: ArgumentCompiler,
): Stage[] {
  return calls.flatMap((call) => {
    if (++compilation.branch.calls > MOST_CALLS)
      compilation.cursor.fail(`it has more than ${MOST_CALLS} calls`, call.at)
    return call.name.startsWith('$')
      ? expand(call, compilation, slotsIn)
      : [compileCall(call, compilation, slotsIn)]
  })
}

/** An empty value passes through, so that no pad or suffix can make something of nothing. */
export function runStages(stages: readonly Stage[], input: string, run: Run, hasSource: boolean): string {
  let value = input
  for (const { call, step, isGenerator, fillsGaps } of stages) {
    if (value !== '' || fillsGaps || (isGenerator && !hasSource)) value = step(value, run)
    assertLength(value.length)
    run.trace?.(call.written, value || undefined)
  }
  return value
}

function compileCall(call: Call, compilation: Compilation, slotsIn: ArgumentCompiler): Stage {
  const { name, at } = call
  const { cursor } = compilation
  const called =
    FUNCTIONS.get(name) ?? cursor.fail(`${name} is no function.${didYouMean(name, FUNCTIONS.keys())}`, at)
  checkCount(call, called, cursor)

  const step = orSyntaxError(call, at, cursor, () =>
    called.build(argumentsOf(call, compilation, slotsIn), compilation),
  )
  return { call, step, isGenerator: called.isGenerator ?? false, fillsGaps: called.fillsGaps ?? false }
}

function checkCount({ name, args, at }: Call, { takes }: FormatterFunction, cursor: Cursor): void {
  const parameters = takes ? takes.split(', ') : []
  const required = parameters.filter((parameter) => !parameter.startsWith('['))
  if (args.length >= required.length && args.length <= parameters.length) return

  const hint =
    takes && args.length > parameters.length ? '. Put an argument that holds a comma in double quotes' : ''
  cursor.fail(takes ? `write ${name}, ${takes}${hint}` : `${name} takes no argument`, at)
}

function argumentsOf(call: Call, compilation: Compilation, slotsIn: ArgumentCompiler): Arguments {
  const { args } = call
  const text = (index: number) => composed(args[index]?.text ?? '')
  const read: Arguments['read'] = (index, reader) =>
    orSyntaxError(call, args[index]?.at ?? call.at, compilation.cursor, () => reader(text(index)))

  return {
    count: args.length,
    text,
    read,
    isQuoted: (index) => args[index]?.isQuoted ?? false,
    optional: (index, reader) => (index < args.length ? read(index, reader) : undefined),
    template: (index) => slotsIn(args[index] as Argument, compilation),
  }
}

function orSyntaxError<Result>({ name }: Call, at: number, cursor: Cursor, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof ValueError)) throw error
    return cursor.fail(`in ${name}, ${error.message}`, at)
  }
}

function expand({ name, args, at }: Call, compilation: Compilation, slotsIn: ArgumentCompiler): Stage[] {
  const { cursor, open, site } = compilation
  const { named } = site.library
  const source =
    named.get(name) ?? cursor.fail(`namedExpressions has no ${name}.${didYouMean(name, named.keys())}`, at)

  if (args.length > 0) cursor.fail(`${name} takes no argument`, at)
  if (open.includes(name)) cursor.fail(`${name} calls itself`, at)
  if (open.length >= LIMITS.depth) cursor.fail(`named pipelines nest more than ${LIMITS.depth} deep`, at)

  try {
    const inside = { ...compilation, cursor: new Cursor(source), open: [...open, name] }
    return compileCalls(parsePipeline(source), inside, slotsIn)
  } catch (error) {
    if (!(error instanceof ExpressionSyntaxError)) throw error
    return cursor.fail(`in ${name}, ${error.message}`, at)
  }
}
