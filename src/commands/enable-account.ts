import type { Attributes } from '../model/attributes'
import { withUniqueValues } from './issue-values'
import { accountOf, loadAccount } from './one-account'
import type { WritingRun } from './run'

export async function enableAccount(run: WritingRun, input: Attributes): Promise<void> {
  const plan = await withUniqueValues(run, await loadAccount(run, input), {
    renews: run.config.renewOnEnable,
  })
  await run.send({ ...accountOf(plan), disabled: false })
}
