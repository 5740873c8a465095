// What every expression language compiles to.

/** Gives a variable's value, or undefined if there is no such variable. */
export type Scope = (name: string) => unknown

export type Evaluation =
  /** `counterAt` is where `$counter` was last printed, even if it was empty. */
  | { kind: 'text'; text: string; counterAt?: number }
  /** The output would have held a reference that has no value. */
  | { kind: 'unresolved'; reference: string }
  | { kind: 'error'; message: string }

export interface Expression {
  readonly source: string
  /** The variables that it reads and does not set itself. */
  readonly reads: ReadonlySet<string>
  /** Those of them that it does more with than print into its result. */
  readonly inspects: ReadonlySet<string>
  /** It may give two results for the same variables. */
  readonly isRandom: boolean
  /** Things that compile, but probably don't do what the author meant. */
  readonly warnings: readonly string[]
  evaluate(scope: Scope, now: number): Evaluation
}

export class ExpressionSyntaxError extends Error {
  constructor(problem: string, position?: { line: number; column: number }) {
    super(position ? `line ${position.line}, column ${position.column}: ${problem}` : problem)
  }
}
