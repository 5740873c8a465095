// Where an account stands, as the workbench's files and both pages show it.

export const OUTCOMES = [
  'linked',
  'created',
  'review',
  'deferred',
  'unmatched',
  'excluded',
  'failed',
] as const

export interface EvidenceResult {
  attribute: string
  value: string | null
  candidateValue: string | null
  score: number | null
  /** Null if the values were not compared. */
  agrees: boolean | null
  /** The learned model's: above 0 speaks for the match, and below 0 against. */
  weight?: number
  note: string
}

export interface CandidateResult {
  identity: string | null
  personId: string | null
  score: number
  isMatch: boolean
  evidence: EvidenceResult[]
  /** The learned model's, whose `score` is a probability: what that and the guards allow. */
  band?: 'link' | 'review' | 'none'
  /** The learned model's: a guard that holds, or a relative who would fit as well. */
  note?: string
}

/** The attributes that speak against a candidate. */
export function disagreementsOf(candidate: CandidateResult | undefined): string[] {
  const against = candidate?.evidence.filter(({ agrees }) => agrees === false) ?? []
  return [...new Set(against.map(({ attribute }) => attribute))]
}

/** An attribute that a page shows, and that has no evidence. */
export interface ShownAttribute {
  readonly attribute: string
  readonly value: string | null
  /** In the order of the candidates. */
  readonly candidateValues: readonly (string | null)[]
}

/** An account beside its candidates, or its near misses. */
export interface Lineup {
  readonly candidates: readonly CandidateResult[]
  readonly shown: readonly ShownAttribute[]
  /** For each candidate, the accounts that they have. */
  readonly candidateAccounts: readonly (readonly string[])[]
}

export interface Verdict {
  outcome: (typeof OUTCOMES)[number]
  how: string | null
  score: number | null
  reason: string | null
  candidates: CandidateResult[]
}

/** A line of accounts.jsonl. */
export interface AccountResult extends Verdict {
  source: string
  accountId: string
  accountName: string
  personId: string | null
  identity: string | null
}

export function accountRefText({ source, accountId }: { source: string; accountId: string }): string {
  return `${source}/${accountId}`
}
