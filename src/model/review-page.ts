// What `fusion review` and its page say to each other.
import type { AccountResult } from './results'

/** What decisions.csv says about one account. */
export interface Answer {
  readonly source: string
  readonly accountId: string
  /** Null withdraws the answer. */
  readonly decision: 'link' | 'new' | null
  /** The identity's name, for a link. */
  readonly identity?: string
  /** If it is absent, the row keeps the comment that it has. */
  readonly comment?: string
}

/** An attribute that the review form shows, and that Match does not compare. */
export interface ShownAttribute {
  readonly attribute: string
  readonly value: string | null
  /** In the order of the candidates. */
  readonly candidateValues: readonly (string | null)[]
}

export interface OpenReview extends AccountResult {
  readonly shown: readonly ShownAttribute[]
  /** It stays open until a run applies this. */
  readonly answer: Answer | null
}

export const TOKEN_HEADER = 'X-Fusion-Token'
