import type { JoinCard } from '../config/join-cards'
import type { KeyKind } from '../config/key-cards'
import type { Comparison } from '../model/comparison'
import type { Person } from './person'

export interface Candidate extends Comparison {
  readonly person: Person
}

/** What Match found for one account. */
export interface Analysis {
  /** Best first. People with an identity, or else peers: those who have none yet. */
  readonly candidates: readonly Candidate[]
  readonly comparisons: number
  readonly hold?: Hold
  /** With reviews off: those who reach the combined threshold, and no more. They count as no match. */
  readonly tooWeak?: readonly Candidate[]
}

/** Why a match that reaches `fusionAutoMergeScore` is not linked. */
export type Hold = 'merge-score' | 'rival' | 'twin'

/** A review that is `queued` has no form yet: it waits for its turn under `maxNewReviewsPerRun`. */
export type ReviewReason =
  | 'pending'
  | 'queued'
  | 'not-exact'
  | 'several-exact'
  | 'merging-off'
  | 'not-sure'
  | 'linking-off'
  | 'peer'
  | 'key'
  | 'veto'
  | 'same-birth'
  | 'come-since'
  | Hold

/** What led to an outcome, as far as it applies. */
export interface Grounds {
  /** If the account went to Match in this run. */
  readonly analysis?: Analysis | undefined
  /** How a key decided it, in a whole sentence. */
  readonly key?: { readonly kind: KeyKind; readonly reason: string } | undefined
  /** What spoke against a sure match. It completes "It was not linked, because". */
  readonly veto?: string | undefined
  /** Of an account that belongs to nobody: whose it may be. A draft stands for an account that it waits for. */
  readonly prospects?: readonly Person[] | undefined
}

/** What this run decided about a managed account. One that simply stays linked has no outcome. */
export type Outcome = Grounds &
  (
    | {
        kind: 'linked'
        person: Person
        how: 'correlated' | 'exact' | 'score' | 'model' | KeyKind | 'reviewer'
      }
    | { kind: 'linked'; person: Person; how: 'joined'; card: JoinCard }
    | { kind: 'created'; person: Person; how: 'no-match' | 'reviewer' }
    | { kind: 'review'; why: ReviewReason }
    /** `knownCandidates` are the known people whom its form would have offered. */
    | { kind: 'deferred'; knownCandidates?: readonly Candidate[] }
    | { kind: 'unmatched'; how: 'record' | 'orphan' }
    | { kind: 'excluded'; how: 'limit' }
    | { kind: 'failed'; why: 'no-reviewer' | 'held' | 'unfit' | 'not-created'; reason: string }
  )

/** The account belongs to nobody for now, and a later run settles it. */
export function isWithheld(outcome: Outcome | undefined): boolean {
  return outcome !== undefined && ['review', 'deferred', 'excluded', 'failed'].includes(outcome.kind)
}

/** Of a link that was made with no reviewer. */
export function isAutomatic(how: string | null): boolean {
  return how === 'exact' || how === 'score' || how === 'model' || isByKey(how)
}

export function isByKey(how: string | null): how is KeyKind {
  return how === 'key' || how === 'rehire' || how === 'returned'
}

export function isQueued(outcome: Outcome | undefined): boolean {
  return outcome?.kind === 'review' && outcome.why === 'queued'
}
