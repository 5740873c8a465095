// What `fusion review` and its page say to each other.
import type { AccountResult, Lineup } from './results'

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

export interface OpenReview extends Omit<AccountResult, 'candidates'>, Lineup {
  /** Whether `new` makes a person of the account, as in an authoritative source. */
  readonly createsPeople: boolean
  /** It stays open until a run applies this. */
  readonly answer: Answer | null
}

export const LONGEST_COMMENT = 1000
export const TOKEN_HEADER = 'X-Fusion-Token'
