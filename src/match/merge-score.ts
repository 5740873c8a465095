// What `fusionAutoMergeScore` is compared with. Unlike the combined score, it takes nothing on trust.
import type { MergeScore } from '../model/comparison'
import { type PlaceholderTest, essenceOf } from './exactness'
import type { Field, Scorer, Value } from './scorer'

/** So that 100 is left for an exact match. */
const MOST_WITHOUT_PROOF = 99

export function mergeScoreOf(
  scorers: readonly Scorer[],
  isPlaceholder: PlaceholderTest,
  newcomer: readonly Field[],
  candidate: readonly Field[],
): MergeScore {
  const loweredBy: string[] = []
  let total = 0
  let totalWeight = 0

  for (const [at, scorer] of scorers.entries()) {
    const [ours, theirs] = [newcomer[at]!, candidate[at]!]
    if (scorer.rule.mergeIfMissing && (!ours.own || theirs.all.length === 0)) continue

    if (scorer.failsOn(ours.own, theirs.own)) return { score: 0, loweredBy: [scorer.rule.attribute] }

    const values = theirs.all.length > 0 ? theirs.all : [undefined]
    const points = Math.max(
      ...values.map((value) => {
        const worth = worthOf(scorer, isPlaceholder, ours.own, value)
        return value?.text === theirs.own?.text ? worth : Math.min(worth, MOST_WITHOUT_PROOF)
      }),
    )
    if (points !== scorer.bestScore(ours, theirs)) loweredBy.push(scorer.rule.attribute)
    total += scorer.weight * points
    totalWeight += scorer.weight
  }
  return { score: totalWeight > 0 ? total / totalWeight : 0, loweredBy }
}

function worthOf(
  scorer: Scorer,
  isPlaceholder: PlaceholderTest,
  a: Value | undefined,
  b: Value | undefined,
): number {
  const { algorithm } = scorer.rule
  const score = scorer.score(a, b) ?? 0
  if (algorithm === 'custom') return score

  if (!a || !b || isPlaceholder(a.text) || isPlaceholder(b.text)) return 0
  if (score < 100 || essenceOf(a.text) === essenceOf(b.text)) return score
  // Different names often sound alike.
  return algorithm === 'double-metaphone' ? 0 : MOST_WITHOUT_PROOF
}
