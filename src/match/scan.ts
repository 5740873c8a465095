import type { Comparison } from '../model/comparison'
import type { Steps } from '../model/steps'
import { compareText } from '../values/order'
import { type Profile, type WeightedRules, twoDecimals } from './weighted-rules'

export interface Entry<Subject> {
  readonly subject: Subject
  /** Breaks ties between equal scores. */
  readonly id: string
  readonly profile: Profile
}

export interface Matches<Subject> {
  /** The best k, best first. */
  readonly best: readonly (Comparison & { subject: Subject })[]
  /** Every exact match, among the best k or not. */
  readonly exact: readonly (Comparison & { subject: Subject })[]
  readonly comparisons: number
}

export interface Search<Subject> {
  newcomer: Profile
  k: number
  isAllowed?: (subject: Subject) => boolean
}

const PAIRS_PER_STEP = 256

/** Compares a newcomer with everyone. It takes no shortcut, so it defines the right answer. */
export function* scan<Subject>(
  rules: WeightedRules,
  entries: readonly Entry<Subject>[],
  { newcomer, k, isAllowed }: Search<Subject>,
): Steps<Matches<Subject>> {
  const matches: { entry: Entry<Subject>; score: number }[] = []

  for (let start = 0; start < entries.length; start += PAIRS_PER_STEP) {
    for (const entry of entries.slice(start, start + PAIRS_PER_STEP)) {
      const score = rules.matchScore(newcomer, entry.profile)
      if (score !== undefined && (isAllowed?.(entry.subject) ?? true))
        matches.push({ entry, score: twoDecimals(score) })
    }
    yield
  }
  matches.sort((a, b) => b.score - a.score || compareText(a.entry.id, b.entry.id))

  const explain = ({ entry }: { entry: Entry<Subject> }) => ({
    ...rules.compare(newcomer, entry.profile),
    subject: entry.subject,
  })
  return {
    best: matches.slice(0, k).map(explain),
    exact: matches
      .filter(({ entry, score }) => score === 100 && rules.isExact(newcomer, entry.profile))
      .map(explain),
    comparisons: entries.length,
  }
}
