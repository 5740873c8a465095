import { loadIdentityAttributes } from '../load/identity-attributes'
import { loadSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import { discoveredSchema, unreadSpellings } from '../plan/schema-discovery'
import type { ReadingRun } from './run'

export async function discoverSchema(run: ReadingRun): Promise<void> {
  const { reader, config, log, send } = run
  // These may look up an attribute of the very schema that is to be discovered.
  const withoutLookups = { ...config, keyRules: [], uniqueAttributeDefinitions: [] }
  const { sources } = await resolveSources(reader, withoutLookups)
  const managed = await Promise.all(
    sources.map(async (source) => ({
      sourceName: source.name,
      attributes: (await loadSchema(reader, source)).attributes,
    })),
  )

  const ofIdentities = config.ngVersion === '2.2' ? await loadIdentityAttributes(run) : []
  const schema = discoveredSchema(config, managed, ofIdentities)
  for (const warning of unreadSpellings(config, managed, schema)) log.warn(warning)
  await send(schema)
}
