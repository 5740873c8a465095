// Which values `neverReuse` keeps from ever being issued again.
import { holdsUuid, retiredEntries } from '../../define/retired-values'
import { passedTest } from '../../define/sequence'
import { textsIn, valueOf } from '../../model/attributes'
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
      storedValue(person, name),
      name === identityAttribute ? person.stored?.key : undefined,
    ]),
  )
}

/** What the person's stored account holds, and will no longer. */
export function valuesGivenUp(planning: Planning, person: Person): RetiredValues {
  return byDefinition(planning, (name) => {
    const before = storedValue(person, name)
    const kept = retiredEntries(valueOf(person.values, name))
    return retiredEntries(before).every((entry) => kept.includes(entry)) ? [] : before
  })
}

function storedValue({ stored }: Person, name: string): unknown {
  return valueOf(stored?.attributes ?? {}, name)
}

function byDefinition({ config, snapshot }: Planning, valuesOf: (name: string) => unknown): RetiredValues {
  return new Map(
    config.uniqueAttributeDefinitions
      .filter(({ neverReuse }) => neverReuse)
      .map((definition) => {
        const { name } = definition
        const isPassed = passedTest(definition, valueOf(snapshot.state.counters, name))
        const mayComeAgain = textsIn(valuesOf(name)).filter((value) => !holdsUuid(value) && !isPassed(value))
        return [name, distinct(retiredEntries(mayComeAgain))]
      }),
  )
}
