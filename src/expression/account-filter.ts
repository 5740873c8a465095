import * as jmespath from 'jmespath'
import { messageOf } from '../model/fusion-error'
import { ExpressionSyntaxError } from './expression'

/** Takes one page of ISC's accounts, and gives whatever the JMESPath expression selects. */
export type AccountFilter = (accounts: readonly unknown[]) => unknown

export function compileAccountFilter(source: string): AccountFilter {
  const filter: AccountFilter = (accounts): unknown => jmespath.search({ accounts }, source)
  try {
    // The package's types leave out `compile`, which only parses.
    ;(jmespath as unknown as { compile(source: string): unknown }).compile(source)
  } catch (error) {
    throw new ExpressionSyntaxError(messageOf(error))
  }
  return filter
}
