// Keeps a first load, or an upgrade, from burying the reviewers. A form that takes another's place is not new.

import { plural } from '../../values/text'
import { type Planning, makesPeople } from '../planning'
import type { Dossier } from './dossier'

const MOST_FROM_BEFORE_TAKEOVER = 25

/** Gives the time at which the source was taken over, for as long as a review waits because of that. */
export function queueSurplusReviews(planning: Planning, dossiers: readonly Dossier[]): number | undefined {
  const { maxNewReviewsPerRun } = planning.config
  const scoreOf = ({ decision }: Dossier) => decision.analysis?.candidates[0]?.score ?? 0
  // The sort is stable, so equal scores stay in source order.
  const unasked = dossiers
    .filter(({ earlier, decision }) => decision.kind === 'review' && !earlier)
    .sort((a, b) => scoreOf(b) - scoreOf(a))

  if (maxNewReviewsPerRun === undefined) return queueOldOrphans(planning, unasked)
  for (const dossier of unasked.slice(maxNewReviewsPerRun)) dossier.learn({ isQueued: true })
  return undefined
}

/** We find matches that the connector before us missed, at once for a whole directory. No joiner waits on those. */
function queueOldOrphans(planning: Planning, unasked: readonly Dossier[]): number | undefined {
  const { state, stored } = planning.snapshot
  const isTakeover = state.readUpTo === undefined && stored.length > 0
  const takenOverAt = state.takenOverAt ?? (isTakeover ? planning.now : 0)

  const surplus = unasked
    .filter(({ subject }) =>
      subject.accounts.every((each) => !makesPeople(planning, each) && each.modified < takenOverAt),
    )
    .slice(MOST_FROM_BEFORE_TAKEOVER)
  if (surplus.length === 0) return undefined

  for (const dossier of surplus) dossier.learn({ isQueued: true })
  planning.notices.warnForNow(
    'Queued reviews',
    `Of the accounts that belonged to nobody before the upgrade, each run asks about ${MOST_FROM_BEFORE_TAKEOVER}. ` +
      `That leaves ${plural(surplus.length, 'match', 'matches')} for later. To ask about more at once, set maxNewReviewsPerRun.`,
  )
  return takenOverAt
}
