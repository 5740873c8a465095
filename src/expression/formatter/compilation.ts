import type { Facts } from '../facts'
import type { Site } from '../site'
import type { Cursor } from './cursor'

/** What is learnt about one branch while it is compiled. */
export interface BranchFacts {
  series?: { readonly start: number; readonly count: number }
  readsCounter?: boolean
  readsWouldBe?: boolean
  /** Its calls, with those of named pipelines. */
  calls: number
}

/** Where the compiler is. */
export interface Compilation {
  readonly site: Site
  readonly facts: Facts
  readonly branch: BranchFacts
  /** On the text that offsets refer to: the formatter's, or a named pipeline's. */
  readonly cursor: Cursor
  readonly place: 'body' | 'argument' | 'condition'
  /** The named pipelines that are being expanded. */
  readonly open: readonly string[]
}
