// What a search takes and gives, whichever way it finds the matches.
import type { Comparison } from '../model/comparison'
import { compareText } from '../values/order'
import type { Profile, WeightedRules } from './weighted-rules'

export interface Entry<Subject> {
  readonly subject: Subject
  /** Breaks ties between equal scores. */
  readonly id: string
  readonly profile: Profile
}

export interface Search<Subject> {
  newcomer: Profile
  k: number
  isAllowed?: (subject: Subject) => boolean
}

/** A match, with its score to two decimals. */
export interface Scored<Subject> {
  readonly entry: Entry<Subject>
  readonly score: number
}

export interface Match<Subject> {
  readonly subject: Subject
  readonly comparison: Comparison
}

export interface Matches<Subject> {
  /** The best k, best first. */
  readonly best: readonly Match<Subject>[]
  /** Every exact match, among the best k or not. */
  readonly exact: readonly Match<Subject>[]
  /** Likewise every match that reaches the rules' `linkScore`. */
  readonly strong: readonly Match<Subject>[]
  readonly comparisons: number
}

export function rank<Subject>(
  rules: WeightedRules,
  matches: Scored<Subject>[],
  { newcomer, k }: Search<Subject>,
  comparisons: number,
): Matches<Subject> {
  matches.sort((a, b) => b.score - a.score || compareText(a.entry.id, b.entry.id))
  const exact = matches.filter(({ entry, score }) => score === 100 && rules.isExact(newcomer, entry.profile))
  const strong = matches.filter(({ score }) => score >= rules.linkScore)

  const explain = ({ entry }: Scored<Subject>) => ({
    comparison: rules.compare(newcomer, entry.profile),
    subject: entry.subject,
  })
  return {
    best: matches.slice(0, k).map(explain),
    exact: exact.map(explain),
    strong: strong.map(explain),
    comparisons,
  }
}
