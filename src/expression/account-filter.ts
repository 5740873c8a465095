import * as jmespath from 'jmespath'
import { isRecord } from '../model/attributes'
import { messageOf } from '../model/fusion-error'
import { ExpressionSyntaxError } from './expression'

/** Takes one page of ISC's accounts, and gives whatever the JMESPath expression selects. */
export type AccountFilter = (accounts: readonly unknown[]) => unknown

/** Takes one of ISC's accounts. */
export type AccountTest = (account: object) => boolean

const LONGEST_FILTER = 20_000
/** The library recurses once for each level, and each link of a chain such as `a || b || c` is one. */
const DEEPEST_FILTER = 1000
const TOO_DEEP = `it nests or chains more than ${DEEPEST_FILTER} levels deep. For many values, use contains() on a list`

export function compileAccountFilter(source: string): AccountFilter {
  assertValid(source)
  return (accounts): unknown => jmespath.search({ accounts }, source)
}

export function compileAccountTest(source: string): AccountTest {
  assertValid(source)
  return (account) => isTruthy(jmespath.search(account, source))
}

/** As JMESPath has it: 0 is true, and an empty text, list or object is not. */
function isTruthy(result: unknown): boolean {
  if (typeof result === 'object' && result !== null) return Object.keys(result).length > 0
  return result === 0 || Boolean(result)
}

function assertValid(source: string): void {
  if (source.length > LONGEST_FILTER)
    throw new ExpressionSyntaxError(`it is longer than ${LONGEST_FILTER} characters`)
  if (isDeeperThan(DEEPEST_FILTER, parse(source))) throw new ExpressionSyntaxError(TOO_DEEP)
}

function parse(source: string): unknown {
  try {
    // The package's types leave out `compile`, which only parses.
    return (jmespath as unknown as { compile(source: string): unknown }).compile(source)
  } catch (error) {
    const ranOutOfStack = error instanceof RangeError
    throw new ExpressionSyntaxError(ranOutOfStack ? TOO_DEEP : messageOf(error))
  }
}

function isDeeperThan(levels: number, node: unknown): boolean {
  if (!isRecord(node)) return false
  if (levels === 0) return true

  // The pair of a `{key: value}` holds its expression in `value`.
  const children = Array.isArray(node.children) ? (node.children as unknown[]) : [node.value]
  return children.some((child) => isDeeperThan(levels - 1, child))
}
