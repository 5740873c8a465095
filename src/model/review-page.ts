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
  /** Differs once a run has changed what is asked: the account's values, or who is offered. */
  readonly question: string
  /** It stays open until a run applies this. */
  readonly answer: Answer | null
}

export type Choice = Pick<Answer, 'decision' | 'identity'>

/** An answer from the page, which is saved only if what the page showed still holds. */
export interface PageAnswer extends Answer {
  readonly shown: Choice & Pick<OpenReview, 'question'>
}

/** Answers that are saved together. One that is sent again, because its reply was lost, has the same id. */
export interface Step {
  readonly id: string
  readonly answers: readonly PageAnswer[]
}

/** What every tab should show now. */
export interface Standing {
  /** Differs after each run. */
  readonly run: string
  /** Differs after each run, and each change to decisions.csv. */
  readonly version: string
  readonly answers: readonly Answer[]
}

export function isSameChoice(a: Choice | null | undefined, b: Choice | null | undefined): boolean {
  const nameIn = (choice: typeof a) =>
    choice?.decision === 'link' ? choice.identity?.toLowerCase() : undefined
  return (a?.decision ?? null) === (b?.decision ?? null) && nameIn(a) === nameIn(b)
}

/** The answers can never be saved. After any other failure they can be sent again. */
export const REFUSED = 409
export const LONGEST_COMMENT = 1000
export const TOKEN_HEADER = 'X-Fusion-Token'
