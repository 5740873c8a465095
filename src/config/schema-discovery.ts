import {
  type AccountSchema,
  STANDARD_ATTRIBUTES,
  STANDARD_SCHEMA,
  type SchemaAttribute,
} from '../model/schema'
import type { Config } from './config'

export interface SourceSchema {
  sourceName: string
  attributes: readonly SchemaAttribute[]
}

/** A source's attribute can also be a `date`. */
const CONNECTOR_TYPES = ['string', 'boolean', 'long', 'int']

/** Names merge without case. A later layer replaces an attribute in place, unless it is a standard one. */
export function discoveredSchema(
  config: Config,
  managed: readonly SourceSchema[],
  ofIdentities: readonly SchemaAttribute[] = [],
): AccountSchema {
  const layers = [
    STANDARD_ATTRIBUTES,
    // Last source first, so that the first has the last word.
    ...[...managed].reverse().map((schema) => fromSource(config, schema)),
    fromMaps(config),
    fromDefinitions(config),
    fromReverseCorrelation(config),
    STANDARD_ATTRIBUTES,
  ]
  const byName = new Map(layers.flat().map((attribute) => [attribute.name.toLowerCase(), attribute]))
  for (const attribute of ofIdentities) {
    if (!byName.has(attribute.name.toLowerCase())) byName.set(attribute.name.toLowerCase(), attribute)
  }
  return { ...STANDARD_SCHEMA, attributes: [...byName.values()] }
}

function fromSource(
  { attributeMaps, attributeMerge }: Config,
  { sourceName, attributes }: SourceSchema,
): SchemaAttribute[] {
  return attributes.map(({ name, type, description, entitlement }) => {
    const merge =
      attributeMaps.find(({ newAttribute }) => newAttribute === name)?.attributeMerge ?? attributeMerge
    return {
      name,
      type: CONNECTOR_TYPES.includes(type) ? type : 'string',
      entitlement,
      multi: merge === 'list',
      description: description || `${name} from ${sourceName}`,
    }
  })
}

function fromMaps({ attributeMaps }: Config): SchemaAttribute[] {
  const inUse = attributeMaps.filter(
    (card) => card === attributeMaps.find(({ newAttribute }) => newAttribute === card.newAttribute),
  )
  return inUse.map(({ newAttribute, existingAttributes, attributeMerge }) => ({
    name: newAttribute,
    type: 'string',
    multi: attributeMerge === 'list',
    description: `Created from ${existingAttributes.join(', ') || newAttribute}`,
  }))
}

function fromDefinitions({
  normalAttributeDefinitions,
  uniqueAttributeDefinitions,
}: Config): SchemaAttribute[] {
  return [...normalAttributeDefinitions, ...uniqueAttributeDefinitions].map(
    ({ name, expression, template }) => ({
      name,
      type: 'string',
      multi: template.isList ?? false,
      description: `Created from expression: ${expression}`,
    }),
  )
}

function fromReverseCorrelation({ sources }: Config): SchemaAttribute[] {
  return sources
    .filter(({ correlationMode }) => correlationMode === 'reverse')
    .map((card) => ({
      name: card.correlationAttribute,
      type: 'string',
      multi: false,
      description: card.correlationDisplayName,
    }))
}

/** The schema holds one spelling of a name, and Map reads only that one, unless a card names the other. */
export function unreadSpellings(
  config: Config,
  managed: readonly SourceSchema[],
  schema: AccountSchema,
): string[] {
  const spellings = new Map(schema.attributes.map(({ name }) => [name.toLowerCase(), name]))
  const mapped = config.attributeMaps.flatMap((card) => [card.newAttribute, ...card.existingAttributes])

  return managed.flatMap(({ sourceName, attributes }) =>
    attributes.flatMap(({ name }) => {
      const kept = spellings.get(name.toLowerCase())
      const isStandard = STANDARD_ATTRIBUTES.some((standard) => standard.name === kept)
      if (kept === name || isStandard || mapped.includes(name)) return []
      return [
        `Source "${sourceName}" has "${name}", which the schema spells "${kept}". To read it too, add a map of "${kept}" from "${name}".`,
      ]
    }),
  )
}
