import type { Attributes } from '../model/attributes'
import { grants } from '../plan/actions'
import { withStoredReverseValues } from '../report/wire-account'
import { readChanges } from './account-input'
import { withUniqueValues } from './issue-values'
import { loadAccount, rebuild } from './one-account'
import { performActions } from './perform-actions'
import type { WritingRun } from './run'

export async function updateAccount(run: WritingRun, input: Attributes): Promise<void> {
  const changes = readChanges(input)
  const loaded = await loadAccount(run, input)
  const plan = await (grants(changes, 'reset')
    ? withUniqueValues(run, loaded, { renews: true })
    : rebuild(run, loaded, { forcesRefresh: false }))
  const account = await performActions(run, plan, changes)
  await run.send(withStoredReverseValues(plan, plan.person, account))
}
