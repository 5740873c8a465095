import { fusionSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import type { Attributes } from '../model/attributes'
import { predictedStanding } from '../plan/standing'
import { readDryRunOptions, selectedCategories } from '../report/dry-run/options'
import { rowRenderer, rowSubjects } from '../report/dry-run/rows'
import { dryRunSummary } from '../report/dry-run/summary'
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

  // The rows show an exact match as a match. A host that watches the plan wants the people as they would be.
  const plan = await loadAndPlan(run, sources, schema, observer.planned !== undefined)
  for (const refusal of plan.refusals) log.warn(`An aggregation would stop here. ${refusal}`)
  observer.planned?.(plan, predictedStanding(plan))

  const rows = rowSubjects(plan, selectedCategories(options))
  await sendEach(run, rows, rowRenderer(plan))
  diagnostics.endPhase('Output')
  diagnostics.endPhase('Report')

  await run.send(
    dryRunSummary(plan, options, rows, {
      diagnostics,
      now: Date.now(),
      usedBytes: process.memoryUsage().heapUsed,
    }),
  )
}
