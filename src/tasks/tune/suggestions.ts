// Chooses settings for each model. It never turns automatic linking on: that is the user's step.
import type { Config } from '../../config/config'
import { type Attributes, isRecord } from '../../model/attributes'
import type { Steps } from '../../model/steps'
import type { Planning } from '../../plan/planning'
import { bestThreshold, sureLinksIn } from './curve'
import { type Beliefs, type Guess, guessesIn } from './guesses'
import { RULE_THRESHOLDS, bestWeights, startingRules } from './rules'

export interface Bench {
  readonly settings: Attributes
  /** The trial under the workspace's settings with these changes. */
  readonly trialWith: (changes: Attributes) => Planning
  /** Those that settings may be chosen on. Nothing if they are too few. */
  readonly beliefs: Beliefs | undefined
}

export interface Suggestion {
  readonly changes: Attributes
  /** Under the changes. */
  readonly guesses: readonly Guess[]
  readonly threshold: number
  /** Those that the curve shows, apart from the one above. */
  readonly thresholds: readonly number[]
}

const REVIEW_PROBABILITIES = [1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90]
const LINK_PROBABILITIES = [99, 99.5, 99.9, 99.99, 100]
const MOST_WRONG_LINKS = 0.001

export function proposeLearned(
  config: Config,
  guesses: readonly Guess[],
  beliefs: Beliefs | undefined,
): Suggestion {
  const { matchReviewProbability: review, matchLinkProbability: link } = config
  const choices = REVIEW_PROBABILITIES.filter((choice) => choice < link)
  const threshold = beliefs ? bestThreshold(choices, review, guesses, beliefs).threshold : review

  const from = (lowest: number) =>
    guesses.map((guess) => ({ ...guess, isSure: guess.isSure && guess.score >= lowest }))
  const isSafe = (lowest: number) => {
    const { links, wrong } = sureLinksIn(from(lowest), beliefs ?? new Map())
    return wrong <= MOST_WRONG_LINKS * links
  }
  const safeLink = [link, ...LINK_PROBABILITIES.filter((choice) => choice > link)].find(isSafe) ?? link

  const changes = {
    matchModel: 'learned',
    ...(threshold !== review && { matchReviewProbability: threshold }),
    ...(safeLink !== link && { matchLinkProbability: safeLink }),
  }
  return { changes, guesses: from(safeLink), threshold, thresholds: [...REVIEW_PROBABILITIES, 99] }
}

export function* proposeWeighted(
  found: Planning,
  { settings, trialWith, beliefs }: Bench,
): Steps<Suggestion> {
  const { fusionAverageScore, storedNames, matchModel, fusionAutoMergeScore = Infinity } = found.config
  const written = Array.isArray(settings.matchingConfigs) ? settings.matchingConfigs.filter(isRecord) : []
  let matchingConfigs = written.length > 0 ? written : startingRules(found)
  const model = matchModel === 'weighted' ? {} : { matchModel: 'weighted' }

  if (beliefs) {
    const start = trialWith({ ...model, matchingConfigs })
    const weights = yield* bestWeights(start, beliefs)
    matchingConfigs = matchingConfigs.map((rule, at) =>
      weights[at] === start.config.matchingConfigs[at]?.fusionScore
        ? rule
        : { ...rule, fusionScore: weights[at] },
    )
  }

  const guesses = yield* guessesIn(trialWith({ ...model, matchingConfigs }))
  const choices = RULE_THRESHOLDS.filter((choice) => choice < fusionAutoMergeScore)
  const threshold =
    beliefs && choices.length > 0
      ? bestThreshold(choices, fusionAverageScore, guesses, beliefs).threshold
      : fusionAverageScore

  const changes = {
    ...model,
    matchingConfigs,
    ...(threshold !== fusionAverageScore && { [storedNames.fusionAverageScore]: threshold }),
  }
  return { changes, guesses, threshold, thresholds: RULE_THRESHOLDS.filter((each) => each % 5 === 0) }
}
