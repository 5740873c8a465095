import { withTakenValues } from '../load/one-person'
import { type Attributes, hasValue, valueOf } from '../model/attributes'
import { type PersonPlan, planRenewal } from '../plan/one-person'
import { isRenewable } from '../plan/unique/unique-values'
import { issueAndSave } from './issue-values'
import { type LoadedAccount, accountOf, loadAccount, rebuild } from './one-account'
import type { WritingRun } from './run'

export async function enableAccount(run: WritingRun, input: Attributes): Promise<void> {
  const loaded = await loadAccount(run, input)
  const hasValuesToIssue = run.config.uniqueAttributeDefinitions.some(
    ({ name }) =>
      isRenewable(loaded.snapshot.schema, name) || !hasValue(valueOf(loaded.stored.attributes, name)),
  )

  const plan = await (hasValuesToIssue ? renew(run, loaded) : rebuild(run, loaded, { forcesRefresh: true }))
  await run.send({ ...accountOf(plan), disabled: false })
}

async function renew(run: WritingRun, { stored: { key }, snapshot }: LoadedAccount): Promise<PersonPlan> {
  return issueAndSave(run, await withTakenValues(run, snapshot), (current, options) =>
    planRenewal(run.config, current, { ...options, key }),
  )
}
