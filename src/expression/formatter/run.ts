import type { Trace } from '../expression'
import { type Scope, type Subject, subjectIn } from '../scope'

/** Text in, text out. Empty text is no value. */
export type Step = (value: string, run: Run) => string

/** Gives nothing if a slot has no value. */
export type Printer = (run: Run) => string | undefined

/** All that one evaluation can change. */
export class Run {
  readonly subject: Subject
  /** What `NEXT_NUMBER` or the counter adds this time. */
  number: string | undefined
  /** The body's text before the slot in hand. `NEXT_NUMBER` may cut it. */
  printed = ''
  /** The slot in hand has been given its number, which may be empty. */
  isNumbered = false
  /** The slot that left the body without a value. */
  missing = ''
  /** Inside a condition, the result of the branch's own body. */
  wouldBe: () => string = () => ''

  constructor(
    readonly scope: Scope,
    readonly now: number,
    readonly trace?: Trace,
  ) {
    this.subject = subjectIn(scope)
  }
}
