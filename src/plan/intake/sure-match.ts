// Whether Match is sure of one person, under either model.
import type { Config } from '../../config/config'
import { type Found, NOTHING_FOUND } from '../matching/pool'
import type { Candidate, ReviewReason } from '../outcome'

export interface SureMatch {
  readonly to: Candidate
  readonly how: 'exact' | 'score' | 'model'
}

export type MatchVerdict = SureMatch | { readonly to?: undefined; readonly why: ReviewReason }

/** A mean of scores that are all equal can miss them by this, where weights have fractions. */
const ROUNDING = 1e-9

/** With links on and reviews off, nobody is there to judge a weak match, so it counts as none. */
export function matchesIn(config: Config, { candidates }: Found): readonly Candidate[] {
  const linkScore =
    config.matchModel === 'learned' ? config.matchLinkProbability : (config.fusionAutoMergeScore ?? 100)
  return config.fusionEnableManualReview ||
    !config.linksMatches ||
    candidates.some(({ score }) => score >= linkScore)
    ? candidates
    : []
}

/** `rivals` can only stop a link: someone who has no identity yet may fit just as well. */
export function judgeMatch(config: Config, found: Found, rivals = NOTHING_FOUND): MatchVerdict {
  if (config.matchModel === 'learned') return judgeByProbability(config, found, rivals)

  const [best, second] = [...(found.strong ?? []), ...(rivals.strong ?? [])]
  if (best) {
    const mergeScore = best.mergeScore?.score ?? 0
    if (mergeScore + ROUNDING < (config.fusionAutoMergeScore ?? 100)) return { why: 'merge-score' }
    if (second) return { why: 'rival' }
    return { to: best, how: best.isExact ? 'exact' : 'score' }
  }

  const [only] = found.exact
  if (!only) return { why: 'not-exact' }
  if (found.exact.length + rivals.exact.length > 1) return { why: 'several-exact' }
  if (!config.fusionMergingExactMatch) return { why: 'merging-off' }
  return { to: only, how: 'exact' }
}

/** The known people share one probability, so a second is sure only for another account of the case. */
function judgeByProbability(config: Config, found: Found, rivals: Found): MatchVerdict {
  const [best, second] = found.candidates
  if (best?.band !== 'link' || second?.band === 'link') return { why: 'not-sure' }
  if (!config.matchAutoLink) return { why: 'linking-off' }

  if (besideRival(found, rivals) < config.matchLinkProbability) return { why: 'peer' }
  return { to: best, how: 'model' }
}

/** What is left of a probability once a rival from another pool has a share of it. */
function besideRival({ logOdds = 0 }: Found, { logOdds: rival }: Found): number {
  return rival === undefined ? 100 : 100 / (1 + 2 ** -logOdds + 2 ** (rival - logOdds))
}
