import { join } from 'node:path'
import { sendReport } from '../apply/emails'
import { makeReportsFolder, writeReportFiles } from '../apply/report-files'
import { fusionSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import type { Attributes } from '../model/attributes'
import type { Plan } from '../plan/aggregation'
import { predictedStanding } from '../plan/standing'
import { jsonReport, reportFileName } from '../report/dry-run/files'
import { readDryRunOptions, selectedCategories } from '../report/dry-run/options'
import { type RowSubject, rowRenderer, rowSubjects } from '../report/dry-run/rows'
import { withinRowLimit } from '../report/dry-run/size-limit'
import { dryRunSummary } from '../report/dry-run/summary'
import { wholePage } from '../report/email/page'
import { runReport } from '../report/email/run-report'
import { endingOf } from './email-report'
import { loadAndPlan } from './load-and-plan'
import { sendEach } from './pacing'
import type { ReadingRun } from './run'

export async function dryRun(run: ReadingRun, input: Attributes): Promise<void> {
  const { reader, config, log, diagnostics, observer } = run
  const options = readDryRunOptions(input)
  if (config.reset)
    log.warn(
      'reset is on, so the next aggregation deletes every Fusion account. This dry run shows a run without it.',
    )

  const sources = await resolveSources(reader, config)
  const schema = await fusionSchema(reader, sources.fusionSource, input.schema)
  // A disk that cannot be written should show before the long part.
  const folder = options.writeToDisk ? await makeReportsFolder() : undefined

  // The rows show an exact match as a match. A host that watches the plan wants the people as they would be.
  const plan = await loadAndPlan(run, sources, schema, observer.planned !== undefined)
  for (const refusal of plan.refusals) log.warn(`An aggregation would stop here. ${refusal}`)
  observer.planned?.(plan, predictedStanding(plan))

  const rows = rowSubjects(plan, selectedCategories(options))
  if (!folder) await sendEach(run, rows, rowRenderer(plan))
  diagnostics.endPhase('Output')

  if (options.sendReportTo.length > 0)
    await sendReport(
      run,
      sources.fusionSource,
      options.sendReportTo,
      runReport(plan, 'dry-run', endingOf(run)),
    )
  diagnostics.endPhase('Report')

  const summary = dryRunSummary(plan, options, rows, endingOf(run))
  await run.send(withinRowLimit(folder ? await writeFiles(run, folder, { plan, rows, summary }) : summary))
}

/** Gives the summary with the files' paths. */
async function writeFiles(
  run: ReadingRun,
  folder: string,
  { plan, rows, summary }: { plan: Plan; rows: readonly RowSubject[]; summary: object },
): Promise<object> {
  const stem = join(folder, reportFileName(run.config.baseurl, run.diagnostics.startedAt))
  const paths = { reportOutputPath: `${stem}.json`, reportHtmlOutputPath: `${stem}.html` }
  const withPaths = { ...summary, writeToDisk: true, ...paths }

  const files = [
    { path: paths.reportOutputPath, pieces: jsonReport(withPaths, rows, rowRenderer(plan)) },
    { path: paths.reportHtmlOutputPath, pieces: wholePage(runReport(plan, 'dry-run', endingOf(run))) },
  ]
  await writeReportFiles(files, run.signal)
  return withPaths
}
