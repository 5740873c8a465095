// Two runs never draw the same UUID or random number, and that is no difference between their configs.
import { isDeepStrictEqual } from 'node:util'
import type { Config } from '../../config/config'
import { hasValue, textOf } from '../../model/attributes'

export type IsChance = (attribute: string, before: unknown, after: unknown) => boolean

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi

/** Tells whether two unequal values differ by chance alone. */
export function chanceBetween(base: Config, proposed: Config): IsChance {
  const [inBase, inProposed] = [randomDefinitions(base), randomDefinitions(proposed)]
  const definedAlike = new Set(
    [...inBase.keys()].filter((name) => isDeepStrictEqual(inBase.get(name), inProposed.get(name))),
  )

  return (attribute, before, after) => {
    if (!inBase.has(attribute) || !inProposed.has(attribute)) return false
    if (!hasValue(before) || !hasValue(after)) return false
    return definedAlike.has(attribute) || withoutUuids(before) === withoutUuids(after)
  }
}

/** The attributes that are random, or made from one that is, each with the plain settings of its definitions. */
function randomDefinitions(config: Config): Map<string, unknown[]> {
  const definitions = [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions]
  const random = new Set(['UUID'])

  // A definition may read a later one's stored value, so one pass is not enough.
  for (let known = 0; known < random.size;) {
    known = random.size
    for (const { name, expressions } of definitions) {
      if (expressions.some(({ isRandom, reads }) => isRandom || [...reads].some((read) => random.has(read))))
        random.add(name)
    }
  }

  const settingsOf = (definition: object) =>
    Object.entries(definition).filter(([key, value]) => key !== 'at' && typeof value !== 'object')
  return new Map(
    [...random].map((name) => [name, definitions.filter((each) => each.name === name).map(settingsOf)]),
  )
}

function withoutUuids(value: unknown): string {
  return textOf(value).replace(UUID, (uuid) => (uuid === uuid.toLowerCase() ? 'uuid' : 'UUID'))
}
