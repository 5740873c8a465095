import { correlateOrFail } from '../apply/accounts'
import { readList } from '../model/attributes'
import { type ActionChange, applyActionChanges } from '../plan/actions'
import type { WireAccount } from '../plan/fusion-account'
import type { PersonPlan } from '../plan/one-person'
import { requestedCorrelations } from '../plan/writes'
import { emailReport } from './email-report'
import { accountOf } from './one-account'
import type { WritingRun } from './run'

/** Gives the account as it is afterwards. */
export async function performActions(
  run: WritingRun,
  plan: PersonPlan,
  changes: readonly ActionChange[],
): Promise<WireAccount> {
  const requested = applyActionChanges(plan.person, changes)

  const correlations = requested.correlate ? requestedCorrelations(plan, plan.person) : []
  await correlateOrFail(run, correlations)

  if (requested.report) await reportFor(run, plan)

  const account = accountOf(plan, new Set(correlations.map(({ account: { key } }) => key)))
  if (requested.omitCorrelated)
    account.attributes.actions = readList(account.attributes.actions).filter((each) => each !== 'correlated')
  return account
}

function reportFor(run: WritingRun, { snapshot, person }: PersonPlan): Promise<void> {
  const { fusionSource, sources, directories, state, schema } = snapshot
  const requester = person.identityId ? [person.identityId] : []
  return emailReport(run, { fusionSource, sources, directories, state }, schema, requester)
}
