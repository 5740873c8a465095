import type { Offer, UniqueAttribute } from '../define/unique-attribute'
import { hasValue, textOf, valueOf } from '../model/attributes'
import type { Person } from './person'
import type { Planning } from './planning'
import { reportFailure, templateScope } from './refresh'
import { type Values, isFixed } from './starting-values'

/** A person's values with the unique ones filled in. Nothing is used up before `accept`. */
export interface Proposal {
  readonly values: Values
  accept(): void
}

export function lacksUniqueValue(planning: Planning, person: Person): boolean {
  return planning.config.uniqueAttributeDefinitions.some(({ name }) => !isFixed(planning, person, name))
}

export function proposeUniqueValues(
  planning: Planning,
  person: Person,
  uniques: readonly UniqueAttribute[],
): Proposal {
  const values = { ...person.values }
  const scope = templateScope(planning, person, values)
  const offers = new Map<UniqueAttribute, Offer>()

  for (const unique of uniques) {
    const { name } = unique.definition
    if (isFixed(planning, person, name)) continue

    // On a new account a mapped value is only input. On a stored one it fills the gap, if it is free.
    const mapped = valueOf(values, name)
    if (person.stored && hasValue(mapped) && unique.taken.isFreeFor(textOf(mapped), person)) continue

    const offer = unique.offer(person, scope)
    reportFailure(planning, person, name, offer)
    values[name] = offer.kind === 'value' ? offer.value : undefined
    offers.set(unique, offer)
  }

  return {
    values,
    accept() {
      for (const [unique, offer] of offers) unique.accept(offer, person)
      person.values = values
    },
  }
}

/** The counters that moved. */
export function issuedCounters(uniques: readonly UniqueAttribute[]): Record<string, number> {
  return Object.fromEntries(
    uniques.flatMap(({ definition, lastIssued }) =>
      lastIssued === undefined ? [] : [[definition.name, lastIssued]],
    ),
  )
}
