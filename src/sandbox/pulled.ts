// Where the sandbox goes by what a real tenant said, and not by its own rules.
import type { Test } from './conditions'
import { compileSearch } from './search-query'
import type { Identity, PulledSetup, Schema } from './tenant'
import { identityView } from './views'

type SchemaAttribute = Schema['attributes'][number]

/** The tenant's answer stands for each identity that it gave one for, even if the sandbox cannot read the query. */
export function compileIdentitySearch(
  query: string,
  identities: readonly Identity[],
): (identity: Identity) => boolean {
  const answerFor = ({ pulled }: Identity) =>
    pulled && Object.hasOwn(pulled.foundBy, query) ? pulled.foundBy[query] : undefined

  let passes: Test = () => false
  try {
    passes = compileSearch(query)
  } catch (error) {
    if (identities.every((identity) => answerFor(identity) === undefined)) throw error
  }
  return (identity) => answerFor(identity) ?? passes(identityView(identity))
}

/** The tenant's own schema, with only those changes that the config or the files have made since the pull. */
export function pulledSchemaAfter(now: Schema, { schema, discovered }: PulledSetup): Schema {
  const isIn = (attributes: readonly SchemaAttribute[], { name, type, isMulti }: SchemaAttribute) =>
    attributes.some((each) => each.name === name && each.type === type && each.isMulti === isMulti)

  const added = now.attributes.filter((attribute) => !isIn(discovered, attribute))
  const gone = discovered.filter((attribute) => !isIn(now.attributes, attribute))
  const replaced = new Set([...added, ...gone].map(({ name }) => name))
  return { ...schema, attributes: [...schema.attributes.filter(({ name }) => !replaced.has(name)), ...added] }
}
