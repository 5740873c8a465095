// All that is known of a case when it is decided.
import type { SourceConfig } from '../../config/compile'
import type { Via } from '../keys/key-values'
import type { Found } from '../matching/pool'
import type { Candidate } from '../outcome'

export interface KeyFacts {
  /** One at least, best first. */
  readonly people: readonly Candidate[]
  readonly via: Via
  /** Why it does not link. It completes "It has a key, but". */
  readonly doubt?: string | undefined
}

export interface Facts {
  /** Of the source of the case's head. */
  readonly card: Pick<SourceConfig, 'name' | 'sourceType' | 'deferredMatching' | 'deferLookAlikes'>
  readonly hasReviewer: boolean
  /** A form that is open and still true, or else the answer "none of these". Whom that rules out is in no other fact. */
  readonly review?: 'open' | 'none-of-these' | undefined
  readonly isOverLimit?: boolean | undefined
  /** Why it must not become a person as it is. */
  readonly unfit?: string | undefined
  readonly key?: KeyFacts | undefined
  /** Among the known people. Absent if it did not go to Match. */
  readonly found?: Found | undefined
  /** A contradiction with the person whom Match is sure of. */
  readonly veto?: string | undefined
  /** Another account of its source has a claim on that person that is at least as good. */
  readonly isTwin?: boolean
  /** People-to-be who may fit as well as that person. */
  readonly rivals?: Found
  /** The people-to-be, earlier in line, whom it looks like and has to wait for. */
  readonly lookAlikes?: Found | undefined
  /** Likelier reviews have used up `maxNewReviewsPerRun`. */
  readonly isQueued?: boolean
}
