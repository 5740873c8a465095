import { setUpReverseCorrelation } from '../apply/reverse-correlation'
import { prepareDelayedWorkflow } from '../apply/source-aggregations'
import { loadWireSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import type { WritingRun } from './run'

/** Also prepares the tenant. Reading the config has already compiled every template and filter. */
export async function testConnection(run: WritingRun): Promise<void> {
  const sources = await resolveSources(run.reader, run.config)
  await prepareDelayedWorkflow(run, sources)
  await setUpReverseCorrelation(run, sources, (source) => loadWireSchema(run.reader, source))
  await run.send({})
}
