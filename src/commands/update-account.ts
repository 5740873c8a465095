import type { Attributes } from '../model/attributes'
import { withStoredReverseValues } from '../report/wire-account'
import { readChanges } from './account-input'
import { loadAccount, rebuild } from './one-account'
import { performActions } from './perform-actions'
import type { WritingRun } from './run'

export async function updateAccount(run: WritingRun, input: Attributes): Promise<void> {
  const changes = readChanges(input)
  const plan = await rebuild(run, await loadAccount(run, input), { forcesRefresh: false })
  const account = await performActions(run, plan, changes)
  await run.send(withStoredReverseValues(plan, plan.person, account))
}
