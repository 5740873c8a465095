import { resolveSources } from '../load/sources'
import type { WritingRun } from './run'

/** Reading the config has already compiled every template and filter. */
export async function testConnection(run: WritingRun): Promise<void> {
  await resolveSources(run.reader, run.config)
  await run.send({})
}
