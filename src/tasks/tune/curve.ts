// Precision, recall and review load at each threshold.
import type { Beliefs, Guess } from './guesses'

/** The shares run from 0 to 1, and are null if there is nothing to measure them on. */
export interface Figures {
  readonly precision: number | null
  readonly recall: number | null
  readonly f1: number | null
}

export interface Point extends Figures {
  readonly threshold: number
  /** Of all accounts, labelled or not, under the config's own choice of automatic linking. */
  readonly reviews: number
  readonly reviewsWithLinking: number
}

export interface SureLinks {
  readonly links: number
  /** An estimate need not be whole. */
  readonly wrong: number
}

type Scored = Pick<Guess, 'key' | 'owner' | 'score'>

/** A smaller gain is chance, and no reason to change a setting. */
export const LEAST_GAIN = 0.001

const share = (part: number, whole: number) => (whole > 0 ? Number((part / whole).toFixed(4)) : null)

/** Over the accounts that there is a belief about. */
export function figuresAt(threshold: number, guesses: readonly Scored[], beliefs: Beliefs): Figures {
  let [predicted, right, findable] = [0, 0, 0]

  for (const { key, owner, score } of guesses) {
    const belief = beliefs.get(key)
    if (!belief) continue

    findable += belief.anybody
    if (owner === undefined || score < threshold) continue
    predicted++
    right += belief.of(owner)
  }
  return {
    precision: share(right, predicted),
    recall: share(right, findable),
    f1: share(2 * right, predicted + findable),
  }
}

export function curveOf(
  thresholds: readonly number[],
  guesses: readonly Guess[],
  beliefs: Beliefs,
  isLinking: boolean,
): Point[] {
  return thresholds.map((threshold) => {
    const matches = guesses.filter(({ owner, score }) => owner !== undefined && score >= threshold)
    const unsure = matches.filter(({ isSure }) => !isSure).length
    return {
      threshold,
      ...figuresAt(threshold, guesses, beliefs),
      reviews: isLinking ? unsure : matches.length,
      reviewsWithLinking: unsure,
    }
  })
}

/**
 * The current one stays unless another is clearly better. Of several that are as good as the best, the middle one is
 * furthest from a surprise.
 */
export function bestThreshold(
  choices: readonly number[],
  current: number | undefined,
  guesses: readonly Scored[],
  beliefs: Beliefs,
): { threshold: number; f1: number } {
  const at = (threshold: number) => ({ threshold, f1: figuresAt(threshold, guesses, beliefs).f1 ?? 0 })
  const points = choices.map(at)
  const highest = Math.max(...points.map(({ f1 }) => f1))
  if (current !== undefined && at(current).f1 >= highest - LEAST_GAIN) return at(current)

  const best = points.filter(({ f1 }) => f1 >= highest - LEAST_GAIN / 2)
  return best[(best.length - 1) >> 1]!
}

export function sureLinksIn(guesses: readonly Guess[], beliefs: Beliefs): SureLinks {
  const links = guesses.filter(({ key, isSure }) => isSure && beliefs.has(key))
  const right = links.reduce((sum, { key, owner }) => sum + beliefs.get(key)!.of(owner), 0)
  return { links: links.length, wrong: Number((links.length - right).toFixed(1)) }
}
