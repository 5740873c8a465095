import { REGEX_TIME_LIMIT_MS } from '../values/regex-time-limit'

export const LIMITS = {
  /** Characters in a template. */
  sourceLength: 20_000,
  /** Blocks inside blocks, macros calling macros, lists inside lists. */
  depth: 50,
  /** Operators in one condition or sum. */
  chain: 1000,
  /** Directives, references and loop turns in one render. Work on long values counts for more. */
  steps: 100_000,
  /** Characters in a text, or items in a list or range. */
  valueLength: 100_000,
  /** All regular expressions in one evaluation. */
  regexMs: REGEX_TIME_LIMIT_MS,
  /** Those of one expression in one command, beyond `usualRegexMs` for each evaluation. */
  regexMsInRun: 5000,
  usualRegexMs: 10,
}

const LENGTH_PER_STEP = 64

/** What one render may still spend. */
export class Budget {
  private steps = 0

  step(count = 1): void {
    this.steps += count
    if (this.steps > LIMITS.steps) throw new Error(`it takes more than ${LIMITS.steps} steps`)
  }

  /** Call this before making a value of that length. */
  allowLength(length: number): void {
    assertLength(length)
    this.step(length / LENGTH_PER_STEP)
  }
}

export function assertLength(length: number): void {
  if (length > LIMITS.valueLength) {
    throw new Error(`it makes a value of more than ${LIMITS.valueLength} characters or items`)
  }
}

export function assertDepth(depth: number): void {
  if (depth > LIMITS.depth) throw new Error(`it nests more than ${LIMITS.depth} levels deep`)
}
