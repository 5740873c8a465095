import { addressesOf, sendReport } from '../apply/emails'
import { loadOwnerIds } from '../load/identities'
import { withIdentities } from '../load/snapshot'
import type { Sources } from '../load/sources'
import type { IdentityId } from '../model/ids'
import type { AccountSchema } from '../model/schema'
import type { Plan } from '../plan/aggregation'
import type { Ending } from '../report/dry-run/summary'
import { type Occasion, runReport } from '../report/email/run-report'
import { loadAndPlan } from './load-and-plan'
import type { ReadingRun } from './run'

/**
 * For the `report` action: analyses as a dry run does, and emails the report to the source's owners and to
 * `alsoTo`. A failed read throws. A missing address or a failed send only logs.
 */
export async function emailReport(
  run: ReadingRun,
  sources: Sources,
  schema: AccountSchema,
  alsoTo: readonly IdentityId[],
): Promise<void> {
  const plan = await loadAndPlan(run, sources, schema)
  for (const refusal of plan.refusals) run.log.warn(`An aggregation would stop here. ${refusal}`)

  const { owners, fusionSource } = plan.snapshot
  const recipients = [...alsoTo, ...(owners.length > 0 ? owners : await loadOwnerIds(run, fusionSource))]
  const snapshot = await withIdentities(run, plan.snapshot, recipients)
  await reportTo(run, { ...plan, snapshot }, 'requested', recipients)
}

/** The plan's snapshot must know the recipients. */
export async function reportTo(
  run: ReadingRun,
  plan: Plan,
  occasion: Occasion,
  recipients: readonly IdentityId[],
): Promise<void> {
  const { identities, fusionSource } = plan.snapshot
  const addresses = [...addressesOf(run, identities, recipients).values()]
  await sendReport(run, fusionSource, addresses, runReport(plan, occasion, endingOf(run)))
}

export function endingOf({ diagnostics }: ReadingRun): Ending {
  return { diagnostics, now: Date.now(), usedBytes: process.memoryUsage().heapUsed }
}
