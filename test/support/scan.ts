import { type Entry, type Matches, type Scored, type Search, rank } from '../../src/match/ranking'
import { type WeightedRules, twoDecimals } from '../../src/match/weighted-rules'

/**
 * Compares a newcomer with everyone. It takes no shortcut, so it defines the right answer:
 * the tests and the benchmark hold the index to it.
 */
export function scan<Subject>(
  rules: WeightedRules,
  entries: readonly Entry<Subject>[],
  search: Search<Subject>,
): Matches<Subject> {
  const matches: Scored<Subject>[] = []

  for (const entry of entries) {
    const score = rules.matchScore(search.newcomer, entry.profile)
    if (score !== undefined && (search.isAllowed?.(entry.subject) ?? true))
      matches.push({ entry, score: twoDecimals(score) })
  }
  return rank(rules, matches, search, entries.length)
}
