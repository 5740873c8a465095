// The histogram's axis: what a score means, and how far below the threshold the report looks.
import type { Config } from '../../config/config'
import type { Scale } from '../../model/report-page'

/** The further down a search goes, the less the index can skip. So the more pairs there are, the less far it goes. */
const DEPTHS = [
  { mostPairs: 1e7, points: 35 },
  { mostPairs: 1e8, points: 20 },
  { mostPairs: 1e9, points: 10 },
  { mostPairs: Infinity, points: 5 },
]

/** `pairs` is the accounts that matched nobody, times the people. */
export function scaleOf(config: Config, pairs: number): Scale | null {
  if (config.comparedAttributes.length === 0) return null
  return config.matchModel === 'learned' ? probabilities(config) : scores(config, pairs)
}

function probabilities({ matchReviewProbability, matchLinkProbability, matchAutoLink }: Config): Scale {
  return {
    kind: 'probability',
    floor: 1,
    thresholds: [
      { setting: 'matchReviewProbability', value: matchReviewProbability, least: 1, most: 99 },
      { setting: 'matchLinkProbability', value: matchLinkProbability, least: 90, most: 100 },
    ],
    notes: [
      'A match that a guard holds back is reviewed, however likely it is.',
      ...(matchAutoLink ? [] : ['matchAutoLink is off, so the sure matches are reviewed too.']),
    ],
  }
}

function scores(config: Config, pairs: number): Scale {
  const { fusionAverageScore: value, matchingConfigs } = config
  const depth = DEPTHS.find(({ mostPairs }) => pairs <= mostPairs)?.points ?? 0
  const floor = Math.max(1, Math.floor(value - depth))
  const hasMandatory = matchingConfigs.some(({ mandatory }) => mandatory)

  return {
    kind: 'score',
    floor,
    thresholds: [{ setting: 'fusionAverageScore', value, least: floor, most: 100 }],
    notes: hasMandatory ? ['Whoever fails a mandatory rule is no candidate at any threshold.'] : [],
  }
}
