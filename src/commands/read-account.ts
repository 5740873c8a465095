import type { Attributes } from '../model/attributes'
import { accountOf, loadAccount, rebuild } from './one-account'
import type { ReadingRun } from './run'

export async function readAccount(run: ReadingRun, input: Attributes): Promise<void> {
  const plan = await rebuild(run, await loadAccount(run, input), { forcesRefresh: true })
  await run.send(accountOf(plan))
}
