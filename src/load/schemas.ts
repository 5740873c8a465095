import type { IscReader } from '../isc/reader'
import type { WireSchema } from '../isc/wire'
import { isRecord } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { type AccountSchema, STANDARD_SCHEMA, type SchemaAttribute } from '../model/schema'

interface Source {
  id: string
  name: string
}

export async function loadWireSchema(reader: IscReader, { id, name }: Source): Promise<WireSchema> {
  const schemas = await reader.schemas(id)
  const schema = schemas.find(
    (each) => each.name === 'account' || ['User', 'account'].includes(each.nativeObjectType ?? ''),
  )
  if (!schema)
    throw new FusionError('bad-config', `Source "${name}" has no account schema. Discover or add one in ISC.`)
  return schema
}

export async function loadSchema(reader: IscReader, source: Source): Promise<AccountSchema> {
  const { attributes, ...schema } = await loadWireSchema(reader, source)
  return completed({
    ...schema,
    attributes: attributes?.map(({ name, type, description, isMulti, isEntitlement }) => ({
      name,
      type: type ?? 'string',
      description: description ?? undefined,
      multi: isMulti,
      entitlement: isEntitlement,
    })),
  })
}

/** ISC usually sends the schema with the command. */
export async function fusionSchema(
  reader: IscReader,
  fusionSource: Source,
  sent: unknown,
): Promise<AccountSchema> {
  return isRecord(sent) && Array.isArray(sent.attributes) ? completed(sent) : loadSchema(reader, fusionSource)
}

function completed({
  identityAttribute,
  displayAttribute,
  attributes = [],
}: Partial<AccountSchema>): AccountSchema {
  const isUsable = ({ name }: SchemaAttribute) => typeof name === 'string' && name !== '__proto__'
  return {
    identityAttribute: identityAttribute || STANDARD_SCHEMA.identityAttribute,
    displayAttribute: displayAttribute || STANDARD_SCHEMA.displayAttribute,
    attributes: attributes
      .filter(isUsable)
      .map((each) => ({ ...each, type: (each.type || 'string').toLowerCase() })),
  }
}
