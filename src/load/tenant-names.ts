// An expression may name a transform or a source that only the tenant knows.
import { type Config, readConfig } from '../config/config'
import { expressionsIn } from '../config/references'
import type { TenantNames } from '../expression/library'
import type { IscReader } from '../isc/reader'
import { textIn } from '../model/attributes'

/** The config with every name resolved. One that lacks none comes back as it is, and costs no call. */
export async function withTenantNames(reader: IscReader, config: Config, stored: unknown): Promise<Config> {
  const lacking = new Set(expressionsIn(config).flatMap(({ lacks = [] }) => [...lacks]))
  if (lacking.size === 0) return config

  const tenant = {
    ...config.library.tenant,
    ...(lacking.has('sources') && { sources: await loadSourceNames(reader) }),
    ...(lacking.has('transforms') && { transforms: await loadTransforms(reader) }),
  }
  // One of the tenant's transforms may in turn name a source by its id.
  return withTenantNames(reader, readConfig(stored, tenant), stored)
}

async function loadSourceNames(reader: IscReader): Promise<TenantNames['sources']> {
  return (await reader.sources()).map(({ id, name, connectorAttributes = {} }) => ({
    name,
    ids: [id, textIn(connectorAttributes, 'cloudExternalId') ?? id],
  }))
}

async function loadTransforms(reader: IscReader): Promise<TenantNames['transforms']> {
  return new Map((await reader.transforms()).map((transform) => [transform.name, JSON.stringify(transform)]))
}
