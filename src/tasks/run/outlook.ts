// What a run has to say beyond each account's outcome: who goes, who waits, and what it will cost.
import type { Passes } from '../../offline/passes'
import { leaversIn } from '../../plan/leavers'
import { isQueued } from '../../plan/outcome'

export interface Outlook extends Pick<Passes, 'removals' | 'joins' | 'estimate'> {
  readonly leavers: number
  readonly queuedReviews: number
}

export function outlookOf({ plan, removals, joins, estimate }: Passes): Outlook {
  return {
    removals: removals.filter(({ lost }) => lost > 0),
    leavers: plan ? leaversIn(plan).length : 0,
    joins,
    queuedReviews: [...(plan?.outcomes.values() ?? [])].filter(isQueued).length,
    estimate,
  }
}
