import type { NormalDefinition } from '../../config/compile'
import type { Config } from '../../config/config'
import { MANAGER } from '../../expression/expression'
import { type Target, mapTargets } from '../../map/targets'
import { type PlaceholderTest, placeholderTest } from '../../match/exactness'
import type { Notices } from '../../model/notices'
import { type AccountSchema, STANDARD_ATTRIBUTES } from '../../model/schema'
import { distinct } from '../../values/order'
import { type PersonAttribute, personAttributesOf } from '../guards/person-attributes'

/** The Map targets and normal definitions to run. */
export interface Work {
  readonly targets: readonly Target[]
  readonly definitions: readonly NormalDefinition[]
}

/** How values are made, worked out once from the config and the schema. */
export interface Recipe {
  readonly targets: ReadonlyMap<string, Target>
  /** Some target reads the result of another. */
  readonly chainsCards: boolean
  readonly everything: Work
  /** For a person who has not changed: definitions with `refresh`, and whatever the schema cannot store. */
  readonly eachRun: Work
  /** That, and all that makes the values which Match compares. */
  readonly withCompared: Work
  readonly storedNames: ReadonlySet<string>
  /** The id, the name and the unique attributes. Once stored, they never change. */
  readonly identifiers: ReadonlySet<string>
  /** The identifiers, and the attributes of `static` definitions. */
  readonly writtenOnce: ReadonlySet<string>
  /** The id, the name, and the unique attributes that they are made from. These never wait for a review. */
  readonly neededAtOnce: ReadonlySet<string>
  readonly definedNames: ReadonlySet<string>
  readonly matchedNames: ReadonlySet<string>
  /** Their targets, for one account alone: no other source can then supply a value, so a card's choice of source does not apply. */
  readonly matchedAlone: readonly Target[]
  /** The matched names, and all that they are made from. */
  readonly matchInputs: ReadonlySet<string>
  /** What Match compares, the identifiers, and all that those are made from. */
  readonly identifying: ReadonlySet<string>
  readonly personAttributes: readonly PersonAttribute[]
  readonly readsManager: boolean
  readonly isPlaceholder: PlaceholderTest
}

export function recipeFor(config: Config, schema: AccountSchema, notices: Notices): Recipe {
  const targets = mapTargets(config, schema)
  const definitions = config.normalAttributeDefinitions
  const storedNames = new Set([...STANDARD_ATTRIBUTES, ...schema.attributes].map(({ name }) => name))
  const uniqueNames = config.uniqueAttributeDefinitions.map(({ name }) => name)
  const staticNames = definitions.filter((definition) => definition.static).map(({ name }) => name)
  const identifiers = [schema.identityAttribute, schema.displayAttribute, ...uniqueNames]

  for (const name of [...uniqueNames, ...staticNames].filter((each) => !storedNames.has(each))) {
    const message = `"${name}" is not in the account schema, so ISC cannot store it. Discover the schema again.`
    notices.warn('Schema', message)
  }

  const matchInputs = withInputs(config.comparedAttributes, definitions)
  function eachRunAnd(more: ReadonlySet<string>): Work {
    const isDue = (name: string) => more.has(name) || !storedNames.has(name)
    const due = definitions.filter(({ refresh, name }) => refresh || isDue(name))
    const isDefined = (name: string) => due.some((each) => each.name === name)
    return {
      targets: [...targets.values()].filter(({ name }) => isDue(name) || isDefined(name)),
      definitions: due,
    }
  }

  return {
    targets,
    chainsCards: [...targets.values()].some(({ earlier }) => earlier),
    everything: { targets: [...targets.values()], definitions },
    eachRun: eachRunAnd(new Set()),
    withCompared: eachRunAnd(matchInputs),
    storedNames,
    identifiers: new Set(identifiers),
    writtenOnce: new Set([...identifiers, ...staticNames]),
    neededAtOnce: withInputs(
      [schema.identityAttribute, schema.displayAttribute],
      config.uniqueAttributeDefinitions,
    ),
    definedNames: new Set([...definitions.map(({ name }) => name), ...uniqueNames]),
    matchedNames: new Set(config.comparedAttributes),
    matchedAlone: distinct(config.comparedAttributes)
      .flatMap((name) => targets.get(name) ?? [])
      .map((target) => ({ ...target, source: '' })),
    matchInputs,
    identifying: withInputs(
      [...config.comparedAttributes, ...identifiers],
      [...definitions, ...config.uniqueAttributeDefinitions],
    ),
    personAttributes: personAttributesOf(config, schema),
    readsManager: isReadByDefinitions(config, MANAGER),
    isPlaceholder: placeholderTest(config.placeholderValues),
  }
}

export function isReadByDefinitions(config: Config, variable: string): boolean {
  return [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions].some(
    ({ expressions }) => expressions.some(({ reads }) => reads.has(variable)),
  )
}

/** These names, and whatever the definitions read to make them. */
function withInputs(
  names: readonly string[],
  definitions: readonly Pick<NormalDefinition, 'name' | 'expressions'>[],
): Set<string> {
  const needed = new Set(names)
  // A definition sees only those before it, so one pass from the end finds them all.
  for (const { name, expressions } of [...definitions].reverse()) {
    if (!needed.has(name)) continue
    for (const read of expressions.flatMap(({ reads }) => [...reads])) needed.add(read)
  }
  return needed
}
