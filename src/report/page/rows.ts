// An account's line in the report's list.
import type { Band, Effect, ReportRow, Scale } from '../../model/report-page'
import { type AccountResult, type CandidateResult, disagreementsOf } from '../../model/results'
import { isByKey } from '../../plan/outcome'
import { distinct } from '../../values/order'
import { shorten } from '../../values/text'

export interface PageRow {
  readonly result: AccountResult
  /** Absent unless it went to Match, and matched nobody. */
  readonly nearMisses: readonly CandidateResult[] | undefined
  /** The account's side of what is compared or shown. */
  readonly values: readonly (string | null)[]
  readonly effects: readonly Effect[]
  /** What the truth file says of it, if it is taken for this identity. Blank for nobody. */
  readonly realIdentity: (predicted: string | null | undefined) => string | undefined
}

const LONGEST_SUMMARY = 200
/** Scores have two decimals. */
const LEAST_STEP = 0.01

export function rowOf(
  { result, nearMisses, values, effects, realIdentity }: PageRow,
  scale: Scale | null,
): ReportRow {
  const { candidates, source, accountId, accountName, outcome, how, personId, identity, score, reason } =
    result
  const owner = candidates.find((each) => personId !== null && each.personId === personId)
  const nearest = nearMisses?.[0] ?? owner ?? candidates[0]
  // No threshold overrules a reviewer or a key.
  const best = result.how === 'reviewer' || isByKey(result.how) ? null : bestScore(result, nearMisses, scale)
  const predicted = result.outcome === 'linked' ? result.identity : nearest?.identity

  return {
    source,
    accountId,
    accountName,
    outcome,
    how,
    personId,
    identity,
    score,
    reason,
    summary: shorten(values.filter(Boolean).join(' · '), LONGEST_SUMMARY),
    best,
    bestIdentity: nearest?.identity ?? null,
    ceiling: ceilingOf(nearest, nearMisses !== undefined, scale),
    disagrees: disagreementsOf(nearest),
    affectedBy: distinct(effects.map(({ setting }) => setting)),
    truth: truthAbout(predicted, realIdentity(predicted)),
  }
}

function bestScore(
  { score }: AccountResult,
  nearMisses: PageRow['nearMisses'],
  scale: Scale | null,
): number | null {
  if (!nearMisses) return score

  const [nearest] = nearMisses
  if (!nearest || nearest.isMatch) return nearest?.score ?? 0
  // Rounding must not lift a miss over the threshold.
  const threshold = scale?.thresholds[0]?.value ?? Infinity
  return nearest.score < threshold ? nearest.score : Number((threshold - LEAST_STEP).toFixed(2))
}

function ceilingOf(nearest: CandidateResult | undefined, isMiss: boolean, scale: Scale | null): Band {
  // A miss that is a match by now is someone who came later, and whom Match could not have found.
  if (!nearest || (isMiss && nearest.isMatch)) return 'none'
  if (nearest.band === 'link') return 'link'

  const linksFrom = scale?.thresholds[1]?.value ?? 0
  const isGuarded = nearest.note !== undefined || nearest.score >= linksFrom
  return isGuarded ? 'review' : 'link'
}

function truthAbout(predicted: string | null | undefined, real: string | undefined): ReportRow['truth'] {
  if (real === undefined) return null
  if (real === '') return 'nobody'
  return real.toLowerCase() === predicted?.toLowerCase() ? 'same' : 'other'
}
