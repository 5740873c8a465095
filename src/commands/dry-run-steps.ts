// What `custom:dryrun` and the account list's dry run share.
import { join } from 'node:path'
import { sendReport } from '../apply/emails'
import { type ReportFile, makeReportsFolder } from '../apply/report-files'
import { fusionSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import type { Attributes } from '../model/attributes'
import type { Plan } from '../plan/aggregation'
import { type Standing, predictedStanding } from '../plan/standing'
import { reportFileName } from '../report/dry-run/files'
import type { Delivery } from '../report/dry-run/options'
import { dryRunSubject } from '../report/dry-run/page-subject'
import { runReport } from '../report/email/run-report'
import { reportPage } from '../report/page/report-page'
import { endingOf } from './email-report'
import { loadAndPlan } from './load-and-plan'
import { drive } from './pacing'
import type { ReadingRun } from './run'

interface PlannedDryRun {
  readonly plan: Plan
  readonly standing: Standing
  /** The path of its files without an extension, if any are wanted. */
  readonly fileStem: string | undefined
}

export async function planDryRun(
  run: ReadingRun,
  input: Attributes,
  { writeToDisk }: Delivery,
): Promise<PlannedDryRun> {
  const { reader, config, log, diagnostics, observer } = run
  const sources = await resolveSources(reader, config)
  const schema = await fusionSchema(reader, sources.fusionSource, input.schema)
  // A disk that cannot be written should show before the long part.
  const folder = writeToDisk ? await makeReportsFolder() : undefined

  const plan = await loadAndPlan(run, sources, schema)
  for (const refusal of plan.refusals) log.warn(`An aggregation would stop here. ${refusal}`)

  const standing = predictedStanding(plan)
  observer.planned?.(plan, standing)
  const fileStem = folder && join(folder, reportFileName(config.baseurl, diagnostics.startedAt))
  return { plan, standing, fileStem }
}

export async function emailDryRun(run: ReadingRun, plan: Plan, { sendReportTo }: Delivery): Promise<void> {
  if (sendReportTo.length > 0)
    await sendReport(run, plan.snapshot.fusionSource, sendReportTo, runReport(plan, 'dry-run', endingOf(run)))
  await run.mailer.warnIfLastFailed(run.log)
  run.diagnostics.endPhase('Report')
}

export async function htmlReportFile(run: ReadingRun, plan: Plan, fileStem: string): Promise<ReportFile> {
  return {
    path: `${fileStem}.html`,
    pieces: await drive(run, reportPage(dryRunSubject(plan, endingOf(run)))),
  }
}
