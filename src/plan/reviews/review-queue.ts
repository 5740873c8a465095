// `maxNewReviewsPerRun` keeps a first load from burying its reviewers.
import type { Outcome } from '../outcome'
import type { Planning } from '../planning'

export function isQueued(outcome: Outcome | undefined): boolean {
  return outcome?.kind === 'review' && outcome.why === 'queued'
}

/** Those beyond the limit get no form yet. They stay withheld, and the next run matches them again. */
export function queueSurplusReviews({ config, accounts, outcomes }: Planning): void {
  if (config.maxNewReviewsPerRun === undefined) return

  const unasked = accounts.all.flatMap(({ key }) => {
    const outcome = outcomes.get(key)
    if (outcome?.kind !== 'review' || outcome.why === 'pending') return []
    return [{ key, outcome, score: outcome.analysis?.candidates[0]?.score ?? 0 }]
  })

  // The sort is stable, so equal scores stay in source order.
  unasked.sort((a, b) => b.score - a.score)
  for (const { key, outcome } of unasked.slice(config.maxNewReviewsPerRun)) {
    outcomes.set(key, { ...outcome, why: 'queued' })
  }
}
