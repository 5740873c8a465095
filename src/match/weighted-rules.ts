// Scores one pair of people by the configured rules.
import type { Rule } from '../config/compile'
import type { Config } from '../config/config'
import { type Attributes, textIn } from '../model/attributes'
import type { Comparison, Evidence } from '../model/comparison'
import type { Notices } from '../model/notices'
import { distinct } from '../values/order'
import { type Comparer, comparerFor } from './comparers'
import { provesSameness } from './exactness'

interface Value {
  readonly text: string
  readonly prepared: unknown
}

/** What one rule compares of one person. */
interface Field {
  readonly own: Value | undefined
  /** Its own value, then any other that one of the person's accounts has. */
  readonly all: readonly Value[]
}

/** A person as Match sees them: one field for each rule. */
export type Profile = readonly Field[]

interface Scorer {
  readonly rule: Rule
  readonly weight: number
  readonly comparer: Comparer | undefined
}

export const twoDecimals = (score: number) => Math.round(score * 100) / 100

export class WeightedRules {
  private readonly scorers: readonly Scorer[]
  private readonly threshold: number
  private readonly areSame: (a: string, b: string) => boolean

  constructor(config: Config, now: number, notices: Notices) {
    this.threshold = config.fusionAverageScore
    this.areSame = provesSameness(config.placeholderValues)
    this.scorers = config.matchingConfigs.map((rule) => ({
      rule,
      weight: rule.fusionScore || 1,
      comparer: comparerFor(rule, now, notices),
    }))
  }

  profileOf(values: Attributes, ofAccounts: readonly Attributes[] = []): Profile {
    return this.scorers.map(({ rule, comparer }) => {
      const ownText = textIn(values, rule.attribute)
      const texts = distinct([ownText, ...ofAccounts.map((each) => textIn(each, rule.attribute))])
      const all = texts.flatMap((text) =>
        text === undefined ? [] : [{ text, prepared: comparer?.prepare(text) }],
      )
      return { own: ownText === undefined ? undefined : all[0], all }
    })
  }

  /** The unrounded combined score if the pair is a match. It is `compare` without the explanation. */
  matchScore(newcomer: Profile, candidate: Profile): number | undefined {
    let total = 0
    let totalWeight = 0

    for (let at = 0; at < this.scorers.length; at++) {
      const scorer = this.scorers[at]!
      const score = bestScore(scorer, newcomer[at]!, candidate[at]!)
      if (scorer.rule.mandatory && !passes(scorer.rule, score)) return undefined
      if (score === undefined) continue

      total += scorer.weight * score
      totalWeight += scorer.weight
    }
    return totalWeight > 0 && total / totalWeight >= this.threshold ? total / totalWeight : undefined
  }

  /** Only a person's own values can make a match exact, and only if no rule is skipped. */
  isExact(newcomer: Profile, candidate: Profile): boolean {
    return this.scorers.every((scorer, at) => {
      const [a, b] = [newcomer[at]?.own, candidate[at]?.own]
      if (scoreOf(scorer, a, b) !== 100) return false
      return scorer.rule.algorithm === 'custom' || this.areSame(a?.text ?? '', b?.text ?? '')
    })
  }

  compare(newcomer: Profile, candidate: Profile): Comparison {
    const scores = this.scorers.map((scorer, at) => bestScore(scorer, newcomer[at]!, candidate[at]!))
    const weights = this.scorers.map(({ weight }, at) => (scores[at] === undefined ? 0 : weight))
    const totalWeight = weights.reduce((sum, weight) => sum + weight, 0)
    const total = weights.reduce((sum, weight, at) => sum + weight * (scores[at] ?? 0), 0)

    const evidence = this.scorers.map((scorer, at): Evidence => {
      const { rule, weight } = scorer
      const score = scores[at]
      const value = newcomer[at]?.own
      const scored = candidate[at]?.all.find((each) => scoreOf(scorer, value, each) === score)
      return {
        attribute: rule.attribute,
        algorithm: rule.algorithm,
        threshold: rule.fusionScore,
        value: value?.text,
        candidateValue: (scored ?? candidate[at]?.own)?.text,
        score,
        weightedScore: score === undefined ? 0 : twoDecimals((weight / totalWeight) * score),
        passes: passes(rule, score),
      }
    })

    const isMatch = this.matchScore(newcomer, candidate) !== undefined
    return {
      score: totalWeight > 0 ? twoDecimals(total / totalWeight) : 0,
      threshold: this.threshold,
      isMatch,
      isExact: isMatch && this.isExact(newcomer, candidate),
      evidence,
    }
  }
}

function passes(rule: Rule, score: number | undefined): boolean {
  return score !== undefined && score >= rule.fusionScore
}

function bestScore(scorer: Scorer, newcomer: Field, candidate: Field): number | undefined {
  if (candidate.all.length === 0) return scoreOf(scorer, newcomer.own, undefined)

  let best: number | undefined
  for (const value of candidate.all) {
    const score = scoreOf(scorer, newcomer.own, value)
    if (score !== undefined) best = Math.max(best ?? 0, score)
  }
  return best
}

/** Nothing if the rule is skipped. */
function scoreOf({ rule, comparer }: Scorer, a: Value | undefined, b: Value | undefined): number | undefined {
  if (!comparer) return undefined
  const maySkip = rule.skipMatchIfMissing && !rule.mandatory

  if (!a || !b) {
    if (maySkip) return undefined
    if (rule.algorithm !== 'custom') return 0
  }
  return comparer.score(a?.prepared ?? '', b?.prepared ?? '') ?? (maySkip ? undefined : 0)
}
