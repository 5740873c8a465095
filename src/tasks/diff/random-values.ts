// Two runs never draw the same UUID or random number, and that is no difference between their configs.
import { isDeepStrictEqual } from 'node:util'
import type { Config } from '../../config/config'
import { hasValue, textOf } from '../../model/attributes'

export type IsChance = (attribute: string, before: unknown, after: unknown) => boolean

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi

/** Tells whether two unequal values differ by chance alone. */
export function chanceBetween(base: Config, proposed: Config): IsChance {
  const [inBase, inProposed] = [randomAttributes(base), randomAttributes(proposed)]
  const wholly = [
    randomAttributes(base, { butFallbackUuids: true }),
    randomAttributes(proposed, { butFallbackUuids: true }),
  ]
  const drawnAlike = new Set(
    [...inBase].filter(
      (name) =>
        wholly.every((names) => names.has(name)) &&
        isDeepStrictEqual(settingsOf(base, name), settingsOf(proposed, name)),
    ),
  )

  return (attribute, before, after) => {
    if (!inBase.has(attribute) || !inProposed.has(attribute)) return false
    if (!hasValue(before) || !hasValue(after)) return false
    return drawnAlike.has(attribute) || withoutUuids(before) === withoutUuids(after)
  }
}

/**
 * The attributes that are random, or made from one that is.
 * A UUID as a last resort must not hide that everyone else is renamed, and it shows in the value anyway.
 */
function randomAttributes(config: Config, { butFallbackUuids = false } = {}): Set<string> {
  const random = new Set<string>()

  // A definition may read a later one's stored value, so one pass is not enough.
  for (let known = -1; known < random.size;) {
    known = random.size
    for (const { name, expressions } of definitionsOf(config)) {
      const isRandom = expressions.some(
        ({ isRandom: draws, reads }, at) =>
          draws ||
          (reads.has('UUID') && (at === 0 || !butFallbackUuids)) ||
          [...reads].some((read) => random.has(read)),
      )
      if (isRandom) random.add(name)
    }
  }
  return random
}

function definitionsOf(config: Config) {
  return [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions]
}

/** What was written for the attribute's definitions, without what was compiled from it. */
function settingsOf(config: Config, attribute: string): unknown[] {
  const isWritten = ([key, value]: [string, unknown]) =>
    key === 'fallbacks' || (key !== 'at' && typeof value !== 'object')
  return definitionsOf(config)
    .filter(({ name }) => name === attribute)
    .map((definition) => Object.entries(definition).filter(isWritten))
}

function withoutUuids(value: unknown): string {
  return textOf(value).replace(UUID, (uuid) => (uuid === uuid.toLowerCase() ? 'uuid' : 'UUID'))
}
