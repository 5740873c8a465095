// Changes to managed accounts.
import { labelOf } from '../model/accounts'
import { FusionError, messageOf } from '../model/fusion-error'
import type { ManagedKey } from '../model/ids'
import type { Plan } from '../plan/aggregation'
import type { Correlation } from '../plan/writes'
import { type Applying, tryEach } from './applying'

/** Gives the accounts that are now correlated. */
export async function changeAccounts(applying: Applying, plan: Plan): Promise<Set<ManagedKey>> {
  const { writer } = applying

  const uncorrelated = await tryEach(applying, plan.toUncorrelate, {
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

  const stillCorrelated = new Set(plan.toUncorrelate.map(({ key }) => key))
  for (const { key } of uncorrelated) stillCorrelated.delete(key)
  const orphans = plan.toDisable.filter(({ key }) => !stillCorrelated.has(key))
  await tryEach(applying, orphans, {
    task: 'Disabling',
    write: ({ id }) => writer.disable(id),
    onFailure: (account) => `${labelOf(account)} was not disabled. The next run tries again.`,
  })

  return new Set(correlated.map(({ account }) => account.key))
}

/** For a request, which no later run makes up for. */
export async function correlateOrFail(
  { writer }: Applying,
  correlations: readonly Correlation[],
): Promise<void> {
  for (const { account, identityId } of correlations) {
    await writer.correlate(account.id, identityId).catch((error: unknown) => {
      throw new FusionError('isc', `${labelOf(account)} was not correlated. ${messageOf(error)}`)
    })
  }
}
