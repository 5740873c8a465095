// What a person's values are before Map and Define run.
import { mapValue } from '../../map/map-value'
import { type Attributes, copyOf, hasValue, textOf, valueOf } from '../../model/attributes'
import { CONNECTOR_ATTRIBUTES } from '../../model/schema'
import { type Person, isBaseline, originOf } from '../person'
import { type PlanContext, identityOf } from '../planning'
import { departedInputOf } from './map-input'

export type Values = Record<string, unknown>

export function startingValues(planning: PlanContext, person: Person): Values {
  if (!person.stored) return copiedFromOrigin(planning, person)

  const values = copyOf(person.stored.attributes)

  // Map leaves a value alone when all that it would read is gone, so it would not clear these.
  if (person.departed.length > 0) forgetDeparted(planning, person, values)
  if (person.accounts.length === 0 && isBaseline(person)) fillFromIdentity(planning, person, values)
  return values
}

/** A stored id, name, unique or static value, or a baseline's name. Neither Map nor Define may touch it. */
export function isFixed({ recipe, snapshot }: PlanContext, person: Person, name: string): boolean {
  if (!recipe.writtenOnce.has(name)) return false
  if (person.stored) return hasValue(valueOf(person.stored.attributes, name))
  return name === snapshot.schema.displayAttribute && (person.identityId ?? person.namedAfter) !== undefined
}

function copiedFromOrigin(planning: PlanContext, person: Person): Values {
  const identity = identityOf(planning, person)
  const values = copyOf((identity ?? originOf(person))?.attributes)
  for (const name of CONNECTOR_ATTRIBUTES) {
    if (name in values) delete values[name]
  }

  // ISC finds a Fusion account's identity by this name.
  const namesake = identity ?? person.namedAfter
  if (namesake) values[planning.snapshot.schema.displayAttribute] = namesake.name
  return values
}

/** ISC may have copied the departed account's values to the identity, so only another value there is its own. */
function forgetDeparted(planning: PlanContext, person: Person, values: Values): void {
  const ofIdentity: Attributes = identityOf(planning, person)?.attributes ?? {}
  const departed = departedInputOf(person)

  for (const target of planning.recipe.everything.targets) {
    const supplied = mapValue(target, departed)
    if (supplied === undefined || isFixed(planning, person, target.name)) continue

    const own = valueOf(ofIdentity, target.name)
    const isCopy = [supplied, valueOf(values, target.name)].some((value) => textOf(value) === textOf(own))
    values[target.name] = isCopy ? undefined : own
  }
}

/**
 * A baseline with no account has only its identity to go by. It gets back what the schema could not store,
 * and whatever Match compares and it lacks: a person who can match nobody would be created again.
 */
function fillFromIdentity(planning: PlanContext, person: Person, values: Values): void {
  const { storedNames, matchedNames, definedNames, identifiers } = planning.recipe

  for (const [name, value] of Object.entries(identityOf(planning, person)?.attributes ?? {})) {
    const isWanted = !storedNames.has(name) || (matchedNames.has(name) && !definedNames.has(name))
    const isOpen = name !== '__proto__' && !CONNECTOR_ATTRIBUTES.has(name) && !identifiers.has(name)
    if (isWanted && isOpen && !hasValue(valueOf(values, name))) values[name] = value
  }
}
