import type { Config } from '../config/config'
import { type AccountSchema, CONNECTOR_ATTRIBUTES, STANDARD_ATTRIBUTES } from '../model/schema'
import { distinct } from '../values/order'
import type { Merge } from './merge'

/** How one Fusion attribute gets its value. */
export interface Target {
  readonly name: string
  /** The attributes tried on each account, in order. */
  readonly readFrom: readonly string[]
  readonly merge: Merge
  /** Only for the `source` merge. */
  readonly source: string
  /** Under NG 2.2, the earlier cards that `readFrom` names. Their results are read in place of the accounts. */
  readonly earlier?: readonly Target[]
}

/** Every attribute of the schema and every card's, by name. */
export function mapTargets(config: Config, schema: AccountSchema): Map<string, Target> {
  const names = distinct([
    ...[...STANDARD_ATTRIBUTES, ...schema.attributes].map(({ name }) => name),
    ...config.attributeMaps.map(({ newAttribute }) => newAttribute),
  ])

  const ofCards = cardTargets(config)
  return new Map(
    names
      .filter((name) => !CONNECTOR_ATTRIBUTES.has(name))
      .map((name) => [
        name,
        ofCards.get(name) ?? { name, readFrom: [name], merge: config.attributeMerge, source: '' },
      ]),
  )
}

/** Of two cards for one attribute, the first counts. */
function cardTargets(config: Config): Map<string, Target> {
  const targets = new Map<string, Target>()

  for (const { newAttribute: name, existingAttributes, attributeMerge, source } of config.attributeMaps) {
    if (targets.has(name) || CONNECTOR_ATTRIBUTES.has(name)) continue

    const merge = attributeMerge ?? config.attributeMerge
    const readFrom = distinct([...existingAttributes, name])
    const earlier = config.behaviour.mapReadsEarlierMaps
      ? readFrom.flatMap((each) => targets.get(each) ?? [])
      : []
    targets.set(name, {
      name,
      readFrom,
      merge,
      source: merge === 'source' ? source : '',
      ...(earlier.length > 0 ? { earlier } : {}),
    })
  }
  return targets
}
