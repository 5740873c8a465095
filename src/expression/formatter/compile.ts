// The pipeline language, whose syntax is that of Veza's attribute transformers.
import { type Evaluation, type Expression, ExpressionSyntaxError } from '../expression'
import { Facts } from '../facts'
import { LIMITS } from '../limits'
import type { Site } from '../site'
import { compileBody, textIn } from './bodies'
import type { Compilation } from './compilation'
import { compileCondition } from './conditions'
import { Cursor } from './cursor'
import { parseFormatter } from './parse'
import { Run } from './run'
import type { Branch } from './syntax'

/** Gives nothing if the branch does not apply. */
type Attempt = (run: Run) => Evaluation | undefined

export function compileFormatter(source: string, site: Site): Expression {
  if (source.length > LIMITS.sourceLength)
    throw new ExpressionSyntaxError(`it is longer than ${LIMITS.sourceLength} characters`)

  const facts = new Facts()
  const cursor = new Cursor(source)
  const attempts = parseFormatter(source).map((branch) =>
    compileBranch(branch, { site, facts, cursor, branch: { calls: 0 }, place: 'body', open: [] }),
  )

  return facts.expression(source, site, (scope, now, trace) => {
    const run = new Run(scope, now, trace)
    for (const attempt of attempts) {
      const evaluation = attempt(run)
      if (evaluation) return evaluation
    }
    return { kind: 'text', text: '' }
  })
}

function compileBranch({ when, body }: Branch, compilation: Compilation): Attempt {
  if (!when) return compileBody(body, compilation)

  const test = compileCondition(when.condition, { ...compilation, place: 'condition' })
  const result = compileBody(body, compilation)
  const applies = (run: Run) => {
    const holds = test(run)
    run.trace?.(when.written, String(holds))
    return holds
  }
  if (!compilation.branch.readsWouldBe) return (run) => (applies(run) ? result(run) : undefined)

  return (run) => {
    // Worked out once, so that a random result is the very one that was tested.
    let own: Evaluation | undefined
    const ownResult = () => (own ??= result(new Run(run.scope, run.now, run.trace)))

    run.wouldBe = () => textIn(ownResult()) ?? ''
    return applies(run) && run.wouldBe().trim() ? ownResult() : undefined
  }
}
