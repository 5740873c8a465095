// Compiles a branch's result: a text or a list, and its numbered candidates.
import { isRecord, readList, valueOf } from '../../model/attributes'
import { distinct } from '../../values/order'
import { lengthAfterCounter } from '../counter-place'
import type { Evaluation } from '../expression'
import { catchingErrors } from '../facts'
import type { Compilation } from './compilation'
import { type Printer, Run } from './run'
import type { Body, List } from './syntax'
import { compileTemplate } from './templates'

export type Result = (run: Run) => Evaluation

export function compileBody(body: Body, compilation: Compilation): Result {
  if (body.kind === 'list') return compileList(body, compilation)

  const { site, facts, branch, cursor } = compilation
  const print = compileTemplate(body, compilation)
  const { series, readsCounter } = branch
  if (series && readsCounter)
    cursor.fail('a result takes its number from NEXT_NUMBER or the counter, not both', 0)
  if (!site.isUnique || !(series || readsCounter)) return (run) => evaluationOf(print, run)

  const findsPlace = site.hasMaxLength && !facts.isRandom
  return (run) => {
    const numbered = catchingErrors((number: string) => evaluationOf(print, withNumber(run, number)))
    const first = evaluationOf(print, run)
    if (first.kind !== 'text') return first

    const after = findsPlace ? lengthAfterCounter((number) => textIn(numbered(number))) : undefined
    if (!series) return placed(first, String(run.scope('counter')), after)

    const candidate = (index: number) => {
      const number = String(series.start + index - 1)
      return placed(numbered(number), number, after)
    }
    return placed({ ...first, series: { ...series, candidate } }, '', after)
  }
}

export function textIn(evaluation: Evaluation): string | undefined {
  return evaluation.kind === 'text' ? evaluation.text : undefined
}

function evaluationOf(print: Printer, run: Run): Evaluation {
  const text = print(run)
  return text === undefined ? { kind: 'unresolved', reference: run.missing } : { kind: 'text', text }
}

function withNumber({ scope, now }: Run, number: string): Run {
  const run = new Run(scope, now)
  run.number = number
  return run
}

function placed(evaluation: Evaluation, number: string, after: number | undefined): Evaluation {
  if (evaluation.kind !== 'text' || after === undefined) return evaluation
  return { ...evaluation, counterAt: Math.max(0, evaluation.text.length - after - number.length) }
}

function compileList({ items, keepsStored, at }: List, compilation: Compilation): Result {
  const { site, facts, cursor } = compilation
  if (site.isUnique) cursor.fail('a unique definition gives one value, and not a list', at)
  facts.isList = true

  const printers = items.map((item) => compileTemplate(item, compilation))
  return (run) => {
    const previous = keepsStored ? run.scope('previous') : undefined
    const stored = isRecord(previous) ? readList(valueOf(previous, site.name)) : []
    const all = distinct([...stored, ...printers.map((print) => print(run) ?? '')]).filter((item) =>
      item.trim(),
    )
    return { kind: 'text', text: all.join(', '), items: all }
  }
}
