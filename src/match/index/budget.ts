// The weighted mean as a budget of points to lose.
//
// A pair reaches the bar B only if Σ weight × (100 − score) ≤ (100 − B) × Σ weight. A rule that scores exactly B
// cannot move the mean across B, so a skipped rule counts as one that scored B. One sum thus serves every pattern
// of missing values. Costs are these losses, scaled to fit a byte and rounded down.
//
// A rule that is skipped when it scores low therefore loses 100 − B at most. The sieve's tables are made once, with B at
// the threshold. As the bar rises they overcharge such a rule, and the limit makes up for it.
import type { Scorer } from '../scorer'
import { HIGHEST_COST } from './layout'

/** Below the highest cost, so that a sum that has hit the ceiling is over budget. */
const BUDGET_AT_THRESHOLD = 240
/** Scores are ranked by two decimals, so one just under the k-th best may still tie with it. */
const TIE_MARGIN = 0.005
const SLACK = 1e-6

export class Budget {
  readonly scale: number
  /** What a pair has to score to be among the best. */
  private bar: number
  private readonly totalWeight: number
  private readonly weightSkippedIfLow: number

  /** `scorers` leaves out the rules that this newcomer skips against everyone. */
  constructor(
    private readonly threshold: number,
    scorers: readonly Scorer[],
  ) {
    this.bar = threshold
    this.totalWeight = weightOf(scorers)
    this.weightSkippedIfLow = weightOf(scorers.filter(({ skipsIfLow }) => skipsIfLow))
    this.scale = BUDGET_AT_THRESHOLD / (Math.max(1, 100 - threshold) * this.totalWeight)
  }

  get limit(): number {
    const overcharge = (this.bar - this.threshold) * this.weightSkippedIfLow
    return ((100 - this.bar) * this.totalWeight + overcharge) * this.scale + SLACK
  }

  /** Call this only between tiles: a tile's costs and its limit must go by one bar. */
  raiseTo(kthBestScore: number): void {
    this.bar = Math.max(this.bar, kthBestScore - TIE_MARGIN - SLACK)
  }

  /** For one of a rule's terms, which is known to lose at least that much. */
  leastCost(scorer: Scorer, leastLoss: number, termCount: number): number {
    const ifSkipped = scorer.skipsIfLow ? (100 - this.threshold) / termCount : Infinity
    return this.costOfLoss(scorer, Math.min(leastLoss, ifSkipped))
  }

  /** A failed mandatory rule costs more than any budget. */
  private costOfLoss({ rule, weight }: Scorer, loss: number): number {
    return rule.mandatory && 100 - loss < rule.fusionScore ? Infinity : weight * loss * this.scale
  }

  /** With no score, the rule was skipped. */
  costOf(scorer: Scorer, score: number | undefined): number {
    return score === undefined
      ? scorer.weight * (100 - this.bar) * this.scale
      : this.costOfLoss(scorer, 100 - score)
  }
}

function weightOf(scorers: readonly Scorer[]): number {
  return scorers.reduce((sum, { weight }) => sum + weight, 0)
}

export function asByte(cost: number): number {
  return Math.min(HIGHEST_COST, Math.floor(cost))
}
