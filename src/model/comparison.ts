/** What one rule, or the learned model, found for one attribute. */
export interface Evidence {
  readonly attribute: string
  readonly algorithm: string
  readonly threshold: number
  readonly value: string | undefined
  readonly candidateValue: string | undefined
  /** Absent if the rule was skipped. */
  readonly score: number | undefined
  /** What it scored, if it was skipped for being below its threshold. */
  readonly lowScore?: number
  /** Its share of the combined score. */
  readonly weightedScore: number
  readonly passes: boolean
  /** From the learned model: the evidence in bits, which is negative if it speaks against the pair. */
  readonly weight?: number
  /** From the learned model: the evidence in plain words. It holds no value of either side. */
  readonly comment?: string
}

/** What `fusionAutoMergeScore` is compared with. It is not rounded. */
export interface MergeScore {
  readonly score: number
  /** The attributes of the rules that count for less here than in the combined score. */
  readonly loweredBy: readonly string[]
}

/** A newcomer beside one known person. Scores run from 0 to 100, with two decimals at most. */
export interface Comparison {
  readonly score: number
  readonly threshold: number
  readonly isMatch: boolean
  readonly isExact: boolean
  readonly evidence: readonly Evidence[]
  /** Only under `fusionAutoMergeScore`. */
  readonly mergeScore?: MergeScore
  /** From the learned model, whose `score` is a probability: what that and the guards allow. */
  readonly band?: 'link' | 'review' | 'none'
  /** From the learned model: a guard that holds, or a relative who would fit as well. */
  readonly comment?: string
  /** From the learned model: the name of that guard. */
  readonly guard?: string | undefined
}

/** How the combined score was made, as forms and dry-run rows name it. */
export function methodOf({ band }: Comparison): string {
  return band ? 'probability' : 'weighted-mean'
}
