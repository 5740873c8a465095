import { loadSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import { discoveredSchema, unreadSpellings } from '../plan/schema-discovery'
import type { ReadingRun } from './run'

export async function discoverSchema({ reader, config, log, send }: ReadingRun): Promise<void> {
  const { sources } = await resolveSources(reader, config)
  const managed = await Promise.all(
    sources.map(async (source) => ({
      sourceName: source.name,
      attributes: (await loadSchema(reader, source)).attributes,
    })),
  )

  const schema = discoveredSchema(config, managed)
  for (const warning of unreadSpellings(config, managed, schema)) log.warn(warning)
  await send(schema)
}
