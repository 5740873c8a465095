// What `run` and `dryrun` say beyond each account's outcome: who goes, who waits, and what it will cost.
import { leaversIn } from '../plan/leavers'
import { isQueued } from '../plan/outcome'
import { describeEstimate } from '../report/estimate'
import { plural } from '../values/text'
import type { Passes } from '../workspace/passes'
import { oneLine } from './layout'
import type { Report } from './terminal'

export function outlookReport({ plan, joins, estimate, ...passes }: Passes): Report {
  const removals = passes.removals.filter(({ lost }) => lost > 0)
  const leavers = plan ? leaversIn(plan).length : 0
  const queuedReviews = [...(plan?.outcomes.values() ?? [])].filter(isQueued).length

  const lines = [
    ...removals.map(
      ({ source, lost, linked, setting, maxRemovedPercent }) =>
        `${source} loses ${lost} of ${plural(linked, 'linked account')}. ${setting} is ${maxRemovedPercent}.`,
    ),
    leavers > 0 && `${plural(leavers, 'leaver keeps', 'leavers keep')} the last values that Match compares.`,
    ...joins.map(({ fold, keep, progress }) => `@${fold} into @${keep}: ${progress}`),
    queuedReviews > 0 &&
      `${plural(queuedReviews, 'review has', 'reviews have')} no form yet, under maxNewReviewsPerRun.`,
    estimate && `In a tenant, this run needs ${describeEstimate(estimate)}.`,
  ].flatMap((line) => (line ? [oneLine(line)] : []))

  return {
    json: { removals, leavers, joins, queuedReviews, estimate },
    lines: lines.length > 0 ? ['', ...lines] : [],
  }
}
