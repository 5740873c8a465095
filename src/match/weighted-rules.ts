// Scores one pair of people by the configured rules.
import type { Config } from '../config/config'
import { type Attributes, textIn } from '../model/attributes'
import type { Comparison, Evidence } from '../model/comparison'
import type { Notices } from '../model/notices'
import { comparerFor } from './comparers'
import { type PlaceholderTest, placeholderTest, provesSameness } from './exactness'
import { mergeScoreOf } from './merge-score'
import { type Field, Scorer } from './scorer'

/** A person as Match sees them: one field for each rule. */
export type Profile = readonly Field[]

export const twoDecimals = (score: number) => Math.round(score * 100) / 100

export class WeightedRules {
  readonly scorers: readonly Scorer[]
  readonly threshold: number
  /** `fusionAutoMergeScore`. Where that has no effect, no score reaches this. */
  readonly linkScore: number
  readonly comparesAllAccounts: boolean
  private readonly isPlaceholder: PlaceholderTest
  private readonly areSame: (a: string, b: string) => boolean

  constructor(config: Config, now: number, notices: Notices) {
    this.scorers = config.matchingConfigs.map((rule) => new Scorer(rule, comparerFor(rule, now, notices)))
    this.threshold = config.fusionAverageScore
    this.linkScore = config.fusionMergingExactMatch ? (config.fusionAutoMergeScore ?? Infinity) : Infinity
    this.comparesAllAccounts = config.matchAllAccounts
    this.isPlaceholder = placeholderTest(config.placeholderValues)
    this.areSame = provesSameness(config.placeholderValues)
  }

  profileOf(values: Attributes, ofAccounts?: readonly Attributes[]): Profile {
    return this.scorers.map((scorer) => {
      const { attribute } = scorer.rule
      return scorer.fieldOf(
        textIn(values, attribute),
        ofAccounts?.map((each) => textIn(each, attribute)),
      )
    })
  }

  /** The unrounded combined score if the pair is a match. It is `compare` without the explanation. */
  matchScore(newcomer: Profile, candidate: Profile): number | undefined {
    let total = 0
    let totalWeight = 0

    for (let at = 0; at < this.scorers.length; at++) {
      const scorer = this.scorers[at]!
      const score = scorer.bestScore(newcomer[at]!, candidate[at]!)
      if (score === undefined) continue
      if (scorer.rule.mandatory && !scorer.passes(score)) return undefined

      total += scorer.weight * score
      totalWeight += scorer.weight
    }
    if (totalWeight === 0) return this.allFailOn(newcomer, candidate) ? this.threshold : undefined
    return total / totalWeight >= this.threshold ? total / totalWeight : undefined
  }

  /** Nothing then speaks against the pair, so a reviewer has to. */
  private allFailOn(newcomer: Profile, candidate: Profile): boolean {
    return (
      this.scorers.length > 0 &&
      this.scorers.every((scorer, at) => scorer.failsOn(newcomer[at]!.own, candidate[at]!.own))
    )
  }

  /** Only a person's own values can make a match exact, and only if no rule is skipped. */
  isExact(newcomer: Profile, candidate: Profile): boolean {
    return this.scorers.every((scorer, at) => {
      const [a, b] = [newcomer[at]?.own, candidate[at]?.own]
      if (scorer.score(a, b) !== 100) return false
      return scorer.rule.algorithm === 'custom' || this.areSame(a?.text ?? '', b?.text ?? '')
    })
  }

  compare(newcomer: Profile, candidate: Profile): Comparison {
    const scores = this.scorers.map((scorer, at) => scorer.bestScore(newcomer[at]!, candidate[at]!))
    const weights = this.scorers.map(({ weight }, at) => (scores[at] === undefined ? 0 : weight))
    const totalWeight = weights.reduce((sum, weight) => sum + weight, 0)
    const total = weights.reduce((sum, weight, at) => sum + weight * (scores[at] ?? 0), 0)

    const evidence = this.scorers.map((scorer, at): Evidence => {
      const { rule, weight } = scorer
      const score = scores[at]
      const value = newcomer[at]?.own
      const { own, all } = candidate[at]!
      const scored = all.length > 1 ? all.find((each) => scorer.score(value, each) === score) : all[0]
      const lowScore = score === undefined ? scorer.lowScore(value, scored ?? own) : undefined
      return {
        attribute: rule.attribute,
        algorithm: rule.algorithm,
        threshold: rule.fusionScore,
        value: value?.text,
        candidateValue: (scored ?? own)?.text,
        score: score ?? (scorer.failsOn(value, own) ? 0 : undefined),
        ...(lowScore === undefined ? {} : { lowScore }),
        weightedScore: score === undefined ? 0 : twoDecimals((weight / totalWeight) * score),
        passes: scorer.passes(score),
      }
    })

    const isMatch = this.matchScore(newcomer, candidate) !== undefined
    return {
      score: totalWeight > 0 ? twoDecimals(total / totalWeight) : 0,
      threshold: this.threshold,
      isMatch,
      isExact: isMatch && this.isExact(newcomer, candidate),
      evidence,
      ...(this.linkScore === Infinity
        ? {}
        : { mergeScore: mergeScoreOf(this.scorers, this.isPlaceholder, newcomer, candidate) }),
    }
  }
}
