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
}

/** Every attribute of the schema and every card's, by name. */
export function mapTargets(config: Config, schema: AccountSchema): Map<string, Target> {
  const names = distinct([
    ...[...STANDARD_ATTRIBUTES, ...schema.attributes].map(({ name }) => name),
    ...config.attributeMaps.map(({ newAttribute }) => newAttribute),
  ])

  const targets = new Map<string, Target>()
  for (const name of names) {
    if (CONNECTOR_ATTRIBUTES.has(name)) continue

    const card = config.attributeMaps.find(({ newAttribute }) => newAttribute === name)
    const merge = card?.attributeMerge ?? config.attributeMerge
    const readFrom = distinct([...(card?.existingAttributes ?? []), name])
    targets.set(name, { name, readFrom, merge, source: merge === 'source' ? (card?.source ?? '') : '' })
  }
  return targets
}
