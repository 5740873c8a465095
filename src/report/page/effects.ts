// The settings that have a hand in where an account stands. The list can be filtered by them.
import type { ManagedAccount } from '../../model/accounts'
import type { Effect } from '../../model/report-page'
import type { AccountResult } from '../../model/results'
import type { Plan } from '../../plan/aggregation'
import { lastMatchValuesOf } from '../../plan/leavers'
import { isQueued } from '../../plan/outcome'
import { groupBy } from '../../values/order'

export function effectFinder(plan: Plan): (account: ManagedAccount, result: AccountResult) => Effect[] {
  const waitingFor = groupBy(plan.waitingValues, ({ account }) => account)
  const waitingOf = groupBy(plan.waitingValues, ({ person }) => person)

  return (account, result) => {
    const owner = plan.people.ownerOf(account)
    const waiting = (owner ? waitingOf.get(owner) : waitingFor.get(account)) ?? []
    const kept = owner ? [...lastMatchValuesOf(plan, owner)] : []
    const effects: Effect[] = waiting.map(({ reason }) => ({ setting: 'checkAgainst', text: reason }))

    // The account's reason tells of these.
    const outcome = plan.outcomes.get(account.key)
    if (outcome?.kind === 'deferred' && outcome.knownCandidates) effects.push({ setting: 'deferLookAlikes' })
    if (result.how === 'joined') effects.push({ setting: 'keepTogether' })
    if (isQueued(outcome)) effects.push({ setting: 'maxNewReviewsPerRun' })

    if (account.isActive === false)
      effects.push({
        setting: 'activeWhen',
        text: 'It is inactive, so Map reads it after any active account.',
      })
    if (kept.length > 0)
      effects.push({
        setting: 'keepLastMatchValues',
        text: `Its person has left, and keeps their last ${kept.join(', ')}.`,
      })
    return effects
  }
}
