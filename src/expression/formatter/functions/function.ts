import type { Described } from '../../described'
import type { Compilation } from '../compilation'
import type { Printer, Step } from '../run'

/** A call's arguments. Their number has been checked against the function's `takes`. */
export interface Arguments {
  readonly count: number
  /** Empty if it was left out. */
  text(index: number): string
  isQuoted(index: number): boolean
  /** If `read` throws a `ValueError`, that is a syntax error at the argument. */
  read<Value>(index: number, read: (text: string) => Value): Value
  optional<Value>(index: number, read: (text: string) => Value): Value | undefined
  /** For an argument that may hold slots. */
  template(index: number): Printer
}

export interface FormatterFunction extends Described<readonly [input: string, args?: string]> {
  /** It adds to its input, and may open a slot. */
  readonly isGenerator?: boolean
  /** It is called for empty input too, which passes through any other function. */
  readonly fillsGaps?: boolean
  /** Runs once, when the config is read. A `ValueError` is then a syntax error. */
  build(args: Arguments, compilation: Compilation): Step
}

export type FunctionTable = Readonly<Record<string, FormatterFunction>>

/** The most characters that a pad or a random text may have. */
export const LONGEST_FILL = 1000

export function withoutArguments(
  gives: string,
  input: string,
  step: (value: string) => string,
): FormatterFunction {
  return { takes: '', gives, example: [input], build: () => (value) => step(value) }
}
