// What every expression language compiles to.
import type { TenantNames } from './library'
import type { Lookup, Scope } from './scope'

/** Managers are loaded only if some expression lists this in `reads`. No attribute has the name. */
export const MANAGER = 'identity.getManager()'

/** Hears of each step of an evaluation, and of its value if it has one. */
export type Trace = (step: string, value: string | undefined) => void

/** The further candidates of a formatter with `NEXT_NUMBER`. The text that carries it is the one with no number. */
export interface Series {
  /** The number in the first of them. */
  readonly start: number
  readonly count: number
  /** `index` runs from 1 to `count`. */
  candidate(index: number): Evaluation
}

export type Evaluation =
  /** `counterAt` is where the counter or the series' number was last printed, even if it was empty. A list has `items`. */
  | { kind: 'text'; text: string; counterAt?: number; series?: Series; items?: readonly string[] }
  /** No value: the output would have held a reference that has none. Blank text is no value either. */
  | { kind: 'unresolved'; reference: string }
  /** A value error, such as a date that cannot be read. What is stored is kept. */
  | { kind: 'error'; message: string }

/** A call of `$Normalize.date`, by which the plan can check a whole column before it is read wrongly. */
export interface DateRead {
  /** Absent if the template works the text out, from any of the attributes that it reads. */
  readonly attribute: string | undefined
  /** Empty if none is given, and absent if the template works it out. */
  readonly orders: string | undefined
}

export interface Expression {
  readonly source: string
  /** The variables that it reads and does not set itself. `$uniqueCounter` is listed as `counter`. */
  readonly reads: ReadonlySet<string>
  /** Those of them that it does more with than print into its result. */
  readonly inspects: ReadonlySet<string>
  /** It may give two results for the same variables. Velocity's `$UUID` is a variable, and is in `reads`. */
  readonly isRandom: boolean
  /** It may give another result at another time of the same day. */
  readonly followsClock: boolean
  /** Things that compile, but probably don't do what the author meant. */
  readonly warnings: readonly string[]
  /** It may give several values. */
  readonly isList?: boolean
  readonly lookups?: readonly Lookup[]
  readonly dateReads?: readonly DateRead[]
  /** It reads when accounts were created, or whether they have entitlements. */
  readonly needsAccountDetails?: boolean
  /** If there is any, it must be compiled again with those before it is evaluated. */
  readonly lacks?: ReadonlySet<keyof TenantNames>
  readonly evaluate: (scope: Scope, now: number, trace?: Trace) => Evaluation
}

/** What the text of a definition, or of one of its fallbacks, compiles to. */
export interface CompiledText {
  /** In the order to try them. Only a `usernameGenerator` has more than one. */
  readonly patterns: readonly [Expression, ...Expression[]]
  /** Its patterns get no implied counter, as in ISC. */
  readonly isUsernameGenerator?: boolean
  /** `cloudMaxSize`. The smaller of this and `maxLength` is the limit. */
  readonly maxSize?: number
  /** `cloudMaxUniqueChecks`: the counter is empty, then runs from 1 to this. */
  readonly maxUniqueChecks?: number
  /** `sourceCheck` asks for a live look at the target system, which only `checkAgainst` can stand in for. */
  readonly asksSourceCheck?: boolean
  /** `requiresPeriodicRefresh`, which acts as `refresh`. */
  readonly asksRefresh?: boolean
}

export class ExpressionSyntaxError extends Error {
  constructor(problem: string, position?: { line: number; column: number }) {
    super(position ? `line ${position.line}, column ${position.column}: ${problem}` : problem)
  }
}

export function positionIn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split('\n')
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 }
}
