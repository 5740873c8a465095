// An expression may name a transform or a source that only the tenant knows.
import type { Config } from '../config/config'
import { readConfig } from '../config/read-config'
import { expressionsIn } from '../config/references'
import type { TenantNames } from '../expression/library'
import type { IscReader } from '../isc/reader'
import type { WireSource } from '../isc/wire'
import { textIn } from '../model/attributes'

/** The config with every name resolved. One that lacks none comes back as it is, and costs no call. */
export async function withTenantNames(reader: IscReader, config: Config, stored: unknown): Promise<Config> {
  const lacking = namesLackedBy(config)
  if (lacking.size === 0) return config

  const tenant = {
    ...config.library.tenant,
    ...(lacking.has('sources') && { sources: sourceNamesIn(await reader.sources()) }),
    ...(lacking.has('transforms') && { transforms: transformsByName(await reader.transforms()) }),
  }
  // One of the tenant's transforms may in turn name a source by its id.
  return withTenantNames(reader, readConfig(stored, tenant), stored)
}

export function namesLackedBy(config: Config): Set<keyof TenantNames> {
  return new Set(expressionsIn(config).flatMap(({ lacks = [] }) => [...lacks]))
}

export function sourceNamesIn(sources: readonly WireSource[]): TenantNames['sources'] {
  return sources.map(({ id, name, connectorAttributes = {} }) => ({
    name,
    ids: [id, textIn(connectorAttributes, 'cloudExternalId') ?? id],
  }))
}

export function transformsByName(transforms: readonly { name: string }[]): TenantNames['transforms'] {
  return new Map(transforms.map((transform) => [transform.name, JSON.stringify(transform)]))
}
