// Proposes weighted rules: an algorithm for each kind of attribute, and the weights that tell people apart best.
import type { Config } from '../../config/config'
import type { Algorithm } from '../../config/settings/matching'
import { sampleOf } from '../../match/learned/sample'
import type { Attributes } from '../../model/attributes'
import type { ManagedKey } from '../../model/ids'
import type { Kind } from '../../model/kinds'
import type { Steps } from '../../model/steps'
import { attributesToCompare } from '../../plan/learned/attributes'
import { knownPeople } from '../../plan/matching/candidates'
import { visitNearestPeople } from '../../plan/matching/matcher'
import type { Planning } from '../../plan/planning'
import { bestThreshold } from './curve'
import { type Beliefs, FLOORS } from './guesses'
import type { Owner } from './labels'

const ALGORITHM_FOR: Record<Kind, Algorithm> = {
  givenName: 'jaro-winkler',
  familyName: 'jaro-winkler',
  fullName: 'name-matcher',
  date: 'lig3',
  identifier: 'lig3',
  phone: 'lig3',
  code: 'lig3',
  email: 'dice',
  address: 'dice',
  text: 'dice',
}

export const RULE_THRESHOLDS = Array.from({ length: 101 - FLOORS.weighted }, (_, at) => FLOORS.weighted + at)

const STARTING_WEIGHT = 60
const WEIGHTS = [10, 20, 40, 60, 80, 100]
const ROUNDS = 2
/** A weight moves only for a gain that is unlikely to be chance. */
const LEAST_GAIN = 0.002
const MOST_ACCOUNTS = 4000
const CANDIDATES = 5

/** An account's candidates, each with one score for each rule. */
interface Case {
  readonly key: ManagedKey
  readonly candidates: readonly { owner: Owner; scores: readonly (number | undefined)[] }[]
}

/** For a config that has none. */
export function startingRules(planning: Planning): Attributes[] {
  return attributesToCompare(planning, knownPeople(planning), undefined).map(({ attribute, kind }) => {
    const algorithm = ALGORITHM_FOR[kind]
    const heedsCase = algorithm === 'jaro-winkler' || algorithm === 'dice'
    return { attribute, algorithm, fusionScore: STARTING_WEIGHT, ...(heedsCase && { ignoreCase: true }) }
  })
}

/** One weight at a time is tried at each of a few values. They are given in the order of the rules. */
export function* bestWeights(trial: Planning, beliefs: Beliefs): Steps<number[]> {
  const cases = yield* casesIn(trial, beliefs)
  const qualityOf = (weights: readonly number[]) =>
    bestThreshold(
      RULE_THRESHOLDS,
      undefined,
      cases.map((each) => guessUnder(weights, each)),
      beliefs,
    ).f1

  let weights = trial.config.matchingConfigs.map(({ fusionScore }) => fusionScore)
  let quality = qualityOf(weights)

  for (let round = 0; round < ROUNDS; round++) {
    for (const at of freeRules(trial.config)) {
      for (const weight of WEIGHTS) {
        const tried = weights.map((current, place) => (place === at ? weight : current))
        const triedQuality = qualityOf(tried)
        if (triedQuality >= quality + LEAST_GAIN) [weights, quality] = [tried, triedQuality]
        yield
      }
    }
  }
  return weights
}

/** In the others, the number is also a threshold that the user has chosen. */
function freeRules({ matchingConfigs }: Config): number[] {
  return matchingConfigs.flatMap((rule, at) =>
    rule.mandatory || rule.skipMatchIfThresholdNotMet ? [] : [at],
  )
}

function* casesIn(trial: Planning, beliefs: Beliefs): Steps<Case[]> {
  const accounts = sampleOf(
    trial.accounts.all.filter(({ key }) => beliefs.has(key)),
    MOST_ACCOUNTS,
  )
  const cases: Case[] = []

  yield* visitNearestPeople(
    trial,
    accounts,
    { k: CANDIDATES, floor: FLOORS.weighted },
    ({ key }, nearest) => {
      const candidates = nearest.map(({ person, evidence }) => ({
        owner: person.identityId!,
        scores: evidence.map(({ score }) => score),
      }))
      cases.push({ key, candidates })
    },
  )
  return cases
}

function guessUnder(weights: readonly number[], { key, candidates }: Case) {
  let best: { owner: Owner | undefined; score: number } = { owner: undefined, score: 0 }

  for (const { owner, scores } of candidates) {
    let [total, totalWeight] = [0, 0]
    for (const [at, score] of scores.entries()) {
      if (score === undefined) continue
      total += (weights[at] || 1) * score
      totalWeight += weights[at] || 1
    }
    if (total / totalWeight > best.score) best = { owner, score: total / totalWeight }
  }
  return { key, ...best }
}
