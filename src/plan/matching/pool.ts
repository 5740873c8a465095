// What the plan asks of a match model.
import type { ManagedAccount } from '../../model/accounts'
import type { Comparison } from '../../model/comparison'
import type { Steps } from '../../model/steps'
import type { Analysis, Candidate } from '../outcome'
import type { Person } from '../person'
import type { Planning } from '../planning'

/** A newcomer or, with no account, a known person whose double is looked for. */
export interface Seeker {
  readonly account?: ManagedAccount
  /** The account, with any that keys tie to it, after Map and the normal definitions. Or else that person. */
  readonly draft: Person
  /** Narrows whom it may find. */
  readonly admits?: ((person: Person) => boolean) | undefined
  /** Whose evidence the caller will not show. The learned model then leaves it out, as it is most of a match's size. */
  readonly hidesEvidence?: 'of-all' | 'of-sure-matches' | undefined
}

export interface Newcomer extends Seeker {
  readonly account: ManagedAccount
}

export interface Found extends Analysis {
  /** Every exact match, among the candidates or not. */
  readonly exact: readonly Candidate[]
  /** Likewise everyone who reaches `fusionAutoMergeScore`, best first. Only the weighted rules link by that. */
  readonly strong?: readonly Candidate[]
  /** From the learned model: by how many bits the closest person, match or not, is likelier than a stranger. */
  readonly logOdds?: number | undefined
  /** Those who are no candidate, but have the same names and date of birth. */
  readonly namesakes?: readonly Candidate[]
}

/** Widens a search to people who are no match. */
export interface Reach {
  readonly k: number
  /** The lowest score that is wanted. The lower it is, the longer a search takes. */
  readonly floor: number
  /** Also those who fail a mandatory rule. */
  readonly ignoresMandatory?: boolean
}

/** People whom a newcomer may turn out to be. */
export interface Pool {
  add(person: Person): void
  /** Several at once take less time than one after the other. A newcomer's own person is never found. */
  search(newcomers: readonly Seeker[]): Steps<Found[]>
  /** Any of its people, however unlike. */
  compare(newcomer: Seeker, person: Person): Comparison
}

export interface Matcher {
  /** Does what a run must, even if it compares nobody. Anything else waits until it is needed. */
  prepare(): Steps
  /** Everyone who can be offered to a reviewer. */
  knownPool(reach?: Reach): Pool
  emptyPool(): Pool
  /** Any pair, however unlike. */
  compare(newcomer: Seeker, person: Person): Comparison
  /** Frees room. No known person can be found from then on, and `compare` has the right evidence but not the score. */
  forgetIndex(): void
  /** Frees more. Only empty pools are of any use from then on. */
  forgetKnownPeople(): void
  /** The same, for copies of the same people. What it has indexed and learned is kept. */
  over(planning: Planning): Matcher
}

export const NOTHING_FOUND: Found = { candidates: [], exact: [], comparisons: 0 }
