// Where Map gives a value that would lose the person, something better stands in.

import { areAlike, hasValue, textsIn, valueOf } from '../../model/attributes'
import { isGarbledName } from '../../values/damage'
import { type Person, isBaseline } from '../person'
import { type PlanContext, identityOf } from '../planning'

/** The value that the person has is to stay, and no definition may run on it again. */
export const KEEP = Symbol('keep')

/** What Match compares, and none of a baseline's accounts has, comes from their identity. `before` is their value so far. */
export function valueForGap(planning: PlanContext, person: Person, name: string, before: unknown): unknown {
  const { matchedNames, identifiers } = planning.recipe
  if (!matchedNames.has(name) || identifiers.has(name) || !isBaseline(person)) return undefined

  // The identity may still hold a copy of what an account that has departed gave. `before` is rid of that.
  const identity = person.departed.length > 0 ? undefined : identityOf(planning, person)
  const own = identity ? valueOf(identity.attributes, name) : before
  if (!hasValue(own)) return undefined

  const isOurResult = person.stored && areAlike(own, valueOf(person.stored.attributes, name))
  const definition = planning.config.normalAttributeDefinitions.find((each) => each.name === name)
  return isOurResult && definition?.template.reads.has(name) ? KEEP : own
}

/** A garbled name would be all that is left to know the person by, once their export is mended. */
export function wouldGarble(
  { recipe }: PlanContext,
  { stored }: Person,
  name: string,
  value: unknown,
): boolean {
  if (!stored || !recipe.personAttributes.some((each) => each.attribute === name)) return false

  const isGarbled = (each: unknown) => textsIn(each).some(isGarbledName)
  const before = valueOf(stored.attributes, name)
  return isGarbled(value) && hasValue(before) && !isGarbled(before)
}
