import { aggregateNow } from '../apply/source-aggregations'
import type { Attributes } from '../model/attributes'
import { splitKey } from '../model/ids'
import { storedReferences } from '../plan/rebuild'
import { accountOf, findAccount, loadAccount, rebuild } from './one-account'
import type { ReadingRun, WritingRun } from './run'

export async function readAccount(run: ReadingRun, input: Attributes): Promise<void> {
  const plan = await rebuild(run, await loadAccount(run, input), { forcesRefresh: true })
  await run.send(accountOf(plan))
}

/** Under `cascadeAggregationEnabled`. The wait can take minutes, so the account is then looked up afresh. */
export async function cascadeAndReadAccount(run: WritingRun, input: Attributes): Promise<void> {
  const { setup, stored } = await findAccount(run, input)
  const sourceIds = new Set(storedReferences(stored).map((reference) => splitKey(reference)?.sourceId))

  await aggregateNow(run, { ...setup, sources: setup.sources.filter(({ id }) => sourceIds.has(id)) })
  await readAccount(run, input)
}
