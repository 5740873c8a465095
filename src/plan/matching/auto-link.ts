// Decides whether a match is linked with no reviewer. Nothing else may, under either match model.
import type { Config } from '../../config/config'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import type { Candidate, ReviewReason } from '../outcome'
import { type Found, NOTHING_FOUND } from './pool'

export interface Link {
  readonly to: Candidate
  readonly how: 'exact' | 'score' | 'model'
  readonly historyLine: string
}

export type LinkVerdict = Link | { readonly to?: undefined; readonly why: ReviewReason }

/** A mean of scores that are all equal can miss them by this, where weights have fractions. */
const ROUNDING = 1e-9

/** It would be linked if no guard held. With reviews off, nothing less is a match. */
export function reachesLinkScore(config: Config, { score }: Candidate): boolean {
  return (
    score >=
    (config.matchModel === 'learned' ? config.matchLinkProbability : (config.fusionAutoMergeScore ?? 100))
  )
}

/** `amongPeers` can only stop a link: a person with no identity yet may fit just as well. */
export function judgeLink(
  config: Config,
  account: ManagedAccount,
  found: Found,
  amongPeers = NOTHING_FOUND,
): LinkVerdict {
  const historyLine = `Auto-assigned ${labelOf(account)} to existing identity`
  if (config.matchModel === 'learned') return judgeByProbability(config, found, amongPeers, historyLine)

  const [best, ...rivals] = [...(found.strong ?? []), ...(amongPeers.strong ?? [])]
  if (best) {
    const mergeScore = best.mergeScore?.score ?? 0
    if (mergeScore + ROUNDING < (config.fusionAutoMergeScore ?? 100)) return { why: 'merge-score' }
    if (rivals.length > 0) return { why: 'rival' }
    return { to: best, how: best.isExact ? 'exact' : 'score', historyLine }
  }

  const [only] = found.exact
  if (!only) return { why: 'not-exact' }
  if (found.exact.length + amongPeers.exact.length > 1) return { why: 'several-exact' }
  if (!config.fusionMergingExactMatch) return { why: 'merging-off' }
  return { to: only, how: 'exact', historyLine }
}

/** The known people share one probability, so whoever is sure has a clear lead over the rest of them. */
function judgeByProbability(
  config: Config,
  found: Found,
  amongPeers: Found,
  historyLine: string,
): LinkVerdict {
  const [best] = found.candidates
  if (best?.band !== 'link') return { why: 'not-sure' }
  if (!config.matchAutoLink) return { why: 'linking-off' }

  if (besideRival(found, amongPeers) < config.matchLinkProbability) return { why: 'peer' }
  return { to: best, how: 'model', historyLine: `${historyLine} (${best.score} %)` }
}

/** What is left of a probability once a rival from another pool has a share of it. */
function besideRival({ logOdds = 0 }: Found, { logOdds: rival }: Found): number {
  return rival === undefined ? 100 : 100 / (1 + 2 ** -logOdds + 2 ** (rival - logOdds))
}
