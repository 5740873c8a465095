import { compileVelocity } from '../../src/expression/velocity/compile'
import { valueOf } from '../../src/model/attributes'

export const NOW = Date.parse('2026-03-10T08:30:00Z')

export const evaluate = (source, variables = {}) =>
  compileVelocity(source).evaluate((name) => valueOf(variables, name), NOW)

/** The text, or `unresolved` or `error` in angle brackets. */
export function render(source, variables = {}) {
  const result = evaluate(source, variables)
  return result.kind === 'text' ? result.text : `<${result.kind}>`
}
