// The weighted mean as a budget of points to lose.
//
// A pair reaches the bar B only if Σ weight × (100 − score) ≤ (100 − B) × Σ weight. A rule that scores exactly B
// cannot move the mean across B, so a skipped rule counts as one that scored B. One sum thus serves every pattern
// of missing values. Costs are these losses, scaled to fit a byte and rounded down.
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

  /** `totalWeight` leaves out the rules that this newcomer skips against everyone. */
  constructor(
    threshold: number,
    private readonly totalWeight: number,
  ) {
    this.bar = threshold
    this.scale = BUDGET_AT_THRESHOLD / (Math.max(1, 100 - threshold) * totalWeight)
  }

  get limit(): number {
    return (100 - this.bar) * this.totalWeight * this.scale + SLACK
  }

  /** Call this only between tiles: a tile's costs and its limit must go by one bar. */
  raiseTo(kthBestScore: number): void {
    this.bar = Math.max(this.bar, kthBestScore - TIE_MARGIN - SLACK)
  }

  /** A failed mandatory rule costs more than any budget. */
  costOfLoss({ rule, weight }: Scorer, loss: number): number {
    return rule.mandatory && 100 - loss < rule.fusionScore ? Infinity : weight * loss * this.scale
  }

  /** With no score, the rule was skipped. */
  costOf(scorer: Scorer, score: number | undefined): number {
    return score === undefined
      ? scorer.weight * (100 - this.bar) * this.scale
      : this.costOfLoss(scorer, 100 - score)
  }
}

export function asByte(cost: number): number {
  return Math.min(HIGHEST_COST, Math.floor(cost))
}
