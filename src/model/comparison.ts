/** What one rule found. */
export interface Evidence {
  readonly attribute: string
  readonly algorithm: string
  readonly threshold: number
  readonly value: string | undefined
  readonly candidateValue: string | undefined
  /** Absent if the rule was skipped. */
  readonly score: number | undefined
  /** Its share of the combined score. */
  readonly weightedScore: number
  readonly passes: boolean
}

/** A newcomer beside one known person. Scores run from 0 to 100, with two decimals at most. */
export interface Comparison {
  readonly score: number
  readonly threshold: number
  readonly isMatch: boolean
  readonly isExact: boolean
  readonly evidence: readonly Evidence[]
}
