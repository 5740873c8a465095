// Which values `neverReuse` keeps from ever being issued again.
import { retiredEntries } from '../../define/retired-values'
import { valueOf } from '../../model/attributes'
import { distinct } from '../../values/order'
import type { Person } from '../person'
import type { Planning } from '../planning'

/** Entries to add to the stored list, by unique attribute. */
export type RetiredValues = ReadonlyMap<string, readonly string[]>

/** All that these people hold, as their Fusion accounts are about to be deleted. */
export function valuesOfLeavers(planning: Planning, leavers: readonly Person[]): RetiredValues {
  const { identityAttribute } = planning.snapshot.schema

  return byDefinition(planning, (name) =>
    leavers.flatMap((person) => [
      ...storedEntries(person, name),
      ...(name === identityAttribute ? retiredEntries(person.stored?.key) : []),
    ]),
  )
}

/** What the person's stored account holds, and will no longer. */
export function valuesGivenUp(planning: Planning, person: Person): RetiredValues {
  return byDefinition(planning, (name) => {
    const before = storedEntries(person, name)
    const kept = retiredEntries(valueOf(person.values, name))
    return before.every((entry) => kept.includes(entry)) ? [] : before
  })
}

function storedEntries({ stored }: Person, name: string): string[] {
  return retiredEntries(valueOf(stored?.attributes ?? {}, name))
}

function byDefinition({ config }: Planning, entriesOf: (name: string) => string[]): RetiredValues {
  return new Map(
    config.uniqueAttributeDefinitions
      .filter(({ neverReuse }) => neverReuse)
      .map(({ name }) => [name, distinct(entriesOf(name))]),
  )
}
