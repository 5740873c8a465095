// `checkAgainst` and `reservedValues`: what other sources hold, and the stored values that break either.
import { reservedTest } from '../../define/reserved-values'
import { NOBODY } from '../../define/taken-values'
import type { UniqueAttribute } from '../../define/unique-attribute'
import { textsIn, valueOf } from '../../model/attributes'
import { type Steps, eachOf } from '../../model/steps'
import { type FoundEntry, describeFound, eachValueOf, managedAccountOf, personOf } from '../directories'
import { Person, describePerson } from '../person'
import type { Planning } from '../planning'

const TOPIC = 'Stored values that could not be issued now'

/** Call this once the stored values are reserved, and no others. */
export function* reserveCheckedValues(planning: Planning, unique: UniqueAttribute): Steps {
  for (const reference of unique.definition.checked) {
    yield* eachValueOf(planning, reference, (value, found) => {
      const owner = personOf(planning, found) ?? managedAccountOf(planning, found) ?? NOBODY
      unique.taken.noteElsewhere(value, owner)
      warnIfStoredByAnother(planning, unique, value, owner, found)
    })
  }
}

function warnIfStoredByAnother(
  { notices }: Planning,
  { taken, definition }: UniqueAttribute,
  value: unknown,
  owner: object,
  found: FoundEntry,
): void {
  for (const text of textsIn(value)) {
    const holder = taken.holderOf(taken.keyOf(text))
    if (!(holder instanceof Person) || holder === owner) continue

    notices.warn(
      TOPIC,
      `${describePerson(holder)} keeps their "${definition.name}", although ${describeFound(found)} ` +
        `has "${text}" and is not known to be theirs.`,
    )
  }
}

export function* warnOfReservedValues({ config, notices }: Planning, people: readonly Person[]): Steps {
  const tests = config.uniqueAttributeDefinitions
    .filter(({ reservedValues }) => reservedValues.length > 0)
    .map(({ name, reservedValues }) => ({ name, isReserved: reservedTest(reservedValues) }))
  if (tests.length === 0) return

  yield* eachOf('Reserving values', people, (person) => {
    const attributes = person.stored?.attributes ?? {}
    for (const { name, isReserved } of tests) {
      const value = textsIn(valueOf(attributes, name)).find(isReserved)
      if (value === undefined) continue
      notices.warn(
        TOPIC,
        `${describePerson(person)} keeps the "${name}" "${value}", although reservedValues bars it.`,
      )
    }
  })
}
