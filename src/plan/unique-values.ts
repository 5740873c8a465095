import type { UniqueDefinition } from '../config/compile'
import type { Offer, UniqueAttribute } from '../define/unique-attribute'
import { copyOf, hasValue, textOf, valueOf } from '../model/attributes'
import type { AccountSchema } from '../model/schema'
import type { Person } from './person'
import type { Planning } from './planning'
import { mappedValue, reportFailure, templateScope } from './refresh'
import { type Values, isFixed } from './starting-values'

/** A person's values with the unique ones filled in. Nothing is used up before `accept`. */
export interface Proposal {
  readonly values: Values
  accept(): void
}

export function lacksUniqueValue(planning: Planning, person: Person): boolean {
  return planning.config.uniqueAttributeDefinitions.some(({ name }) => !isFixed(planning, person, name))
}

/** ISC knows an account by its id and its name, so those are never made again. */
export function isRenewable({ identityAttribute, displayAttribute }: AccountSchema, name: string): boolean {
  return name !== identityAttribute && name !== displayAttribute
}

/** For a command that does not know which values are taken: what Map put in an empty unique attribute may be. */
export function withoutUncheckedValues(planning: Planning, person: Person): Values {
  const values = copyOf(person.values)
  for (const { name } of planning.config.uniqueAttributeDefinitions) {
    if (!isFixed(planning, person, name)) values[name] = undefined
  }
  return values
}

export function proposeUniqueValues(
  planning: Planning,
  person: Person,
  uniques: readonly UniqueAttribute[],
): Proposal {
  const values = copyOf(person.values)
  const scope = templateScope(planning, person, values)
  const offers = new Map<UniqueAttribute, Offer>()

  for (const unique of uniques) {
    const { name } = unique.definition
    const current = valueOf(values, name)
    let offer: Offer

    if (isFixed(planning, person, name)) {
      if (!isRenewed(planning, person, unique.definition)) continue

      // Under its own name a template sees the mapped value, never its last result.
      values[name] = mappedValue(planning, person, name)
      offer = unique.offerInPlaceOf(textOf(current), person, scope)
      values[name] = offer.kind === 'error' ? current : undefined
    } else {
      // On a new account a mapped value is only input. On a stored one it fills the gap, if it is free.
      if (person.stored && hasValue(current) && unique.taken.isFreeFor(textOf(current), person)) continue

      offer = unique.offer(person, scope)
      values[name] = undefined
    }

    reportFailure(planning, person, name, offer)
    if (offer.kind === 'value') values[name] = offer.value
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

function isRenewed({ snapshot }: Planning, person: Person, { name, template }: UniqueDefinition): boolean {
  const lacksItsInput = person.accounts.length === 0 && template.reads.has(name)
  return person.renewsUniqueValues && isRenewable(snapshot.schema, name) && !lacksItsInput
}

/** The counters that moved. */
export function issuedCounters(uniques: readonly UniqueAttribute[]): Record<string, number> {
  return Object.fromEntries(
    uniques.flatMap(({ definition, lastIssued }) =>
      lastIssued === undefined ? [] : [[definition.name, lastIssued]],
    ),
  )
}
