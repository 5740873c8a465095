// Changes to managed accounts.
import { labelOf } from '../model/accounts'
import type { ManagedKey } from '../model/ids'
import type { Plan } from '../plan/aggregation'
import { type Applying, tryEach } from './applying'

/** Gives the accounts that are now correlated. */
export async function changeAccounts(applying: Applying, plan: Plan): Promise<Set<ManagedKey>> {
  const { writer } = applying

  await tryEach(applying, plan.toUncorrelate, {
    task: 'Removing correlations',
    write: ({ id }) => writer.uncorrelate(id),
    onFailure: (account) =>
      `${labelOf(account)} is still correlated against keepApart. The next run tries again.`,
  })
  const correlated = await tryEach(applying, plan.correlations, {
    task: 'Correlating',
    write: ({ account, identityId }) => writer.correlate(account.id, identityId),
    onFailure: ({ account }) => `${labelOf(account)} was not correlated. The next run tries again.`,
  })
  await tryEach(applying, plan.toDisable, {
    task: 'Disabling',
    write: ({ id }) => writer.disable(id),
    onFailure: (account) => `${labelOf(account)} was not disabled. The next run tries again.`,
  })

  return new Set(correlated.map(({ account }) => account.key))
}
