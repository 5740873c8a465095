import { loadSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import { discoveredSchema } from '../plan/schema-discovery'
import type { ReadingRun } from './run'

export async function discoverSchema({ reader, config, send }: ReadingRun): Promise<void> {
  const { sources } = await resolveSources(reader, config)
  const managed = await Promise.all(
    sources.map(async (source) => ({
      sourceName: source.name,
      attributes: (await loadSchema(reader, source)).attributes,
    })),
  )
  await send(discoveredSchema(config, managed))
}
