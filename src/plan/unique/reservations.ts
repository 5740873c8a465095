// Marks every unique value that is in use, before any new one is made.
import { isAlwaysUuid } from '../../config/unique-definitions'
import { NOBODY } from '../../define/taken-values'
import { UniqueAttribute } from '../../define/unique-attribute'
import { mapValue } from '../../map/map-value'
import { readList, valueOf } from '../../model/attributes'
import { type Steps, eachOf } from '../../model/steps'
import { ownerOf } from '../directories'
import type { Person } from '../person'
import { type Planning, cardOf, identityOf, ownIdentityOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import { isFixed } from '../refresh/starting-values'
import type { NamedIdentity } from '../snapshot'
import { reserveCheckedValues } from './checked-values'
import { pendingHolders } from './pending-values'
import { isDue } from './unique-values'

export function* reserveUniqueValues(
  planning: Planning,
  wanting: readonly Person[],
  identities: readonly NamedIdentity[],
  { isRequest }: { isRequest: boolean },
): Steps<UniqueAttribute[]> {
  const { config, snapshot, people, accounts, now, newUuid } = planning
  const uniques = config.uniqueAttributeDefinitions.map((definition) => {
    const counter = valueOf(snapshot.state.counters, definition.name)
    const retired = readList(valueOf(snapshot.state.retired, definition.name))
    return new UniqueAttribute(
      definition,
      { counter, retired, pending: pendingHolders(planning, definition.name, { heedsRun: isRequest }) },
      { maxAttempts: config.maxAttempts, now, newUuid, distrustsCounter: config.behaviour.distrustsCounter },
    )
  })

  // Of two who have stored one value, the one whose values are renewed gives way.
  const stored = people.all
    .filter((person) => person.stored)
    .sort((a, b) => Number(a.renewsUniqueValues) - Number(b.renewsUniqueValues))
  const { identityAttribute, displayAttribute } = snapshot.schema
  if (uniques.length === 0) return uniques

  // The first claim on a value wins, so the strongest come first: stored, copied by a baseline, on record, mapped.
  yield* eachOf('Reserving values', stored, (person) => {
    const attributes = person.stored?.attributes ?? {}
    for (const unique of uniques) {
      const { name } = unique.definition
      unique.reserveStored(valueOf(attributes, name), person)
      if (name === identityAttribute) unique.taken.reserve(person.key, person)
    }
  })

  for (const unique of uniques.filter(({ definition }) => definition.checked.length > 0)) {
    if (wanting.some((person) => isDue(planning, person, unique.definition)))
      yield* reserveCheckedValues(planning, unique)
  }

  yield* eachOf('Reserving values', people.all, (person) => {
    const identity = person.stored ? undefined : ownIdentityOf(planning, person)
    if (!identity) return
    for (const {
      taken,
      definition: { name },
    } of uniques) {
      taken.reserve(name === displayAttribute ? identity.name : valueOf(identity.attributes, name), person)
    }
  })

  const names = uniques.find(({ definition }) => definition.name === displayAttribute)?.taken
  const makesNames = names && wanting.some((person) => !isFixed(planning, person, displayAttribute))
  for (const { id, name } of makesNames ? identities : [])
    names?.reserve(name, people.ofIdentity(id) ?? NOBODY)

  const records = accounts.all.filter((each) => cardOf(planning, each).sourceType === 'record')
  yield* eachOf('Reserving values', records, (record) => {
    const { values } = draftOf(planning, record)
    for (const { taken, definition } of uniques)
      taken.reserve(valueOf(values, definition.name), people.ownerOf(record) ?? record)
  })

  yield* eachOf('Reserving values', stored, (person) => {
    for (const { taken, definition } of uniques)
      taken.reserveIfFree(valueOf(person.values, definition.name), person)
  })

  // An identity can go on using a value that its Fusion account never took over.
  yield* eachOf('Reserving values', stored, (person) => {
    const attributes = identityOf(planning, person)?.attributes ?? {}
    for (const { taken, definition } of uniques)
      taken.reserveIfFree(valueOf(attributes, definition.name), person)
  })
  reserveForJoins(planning, uniques)

  const due = uniques.filter(({ definition }) =>
    wanting.some((person) => isDue(planning, person, definition)),
  )
  yield* noteValuesInUse(
    planning,
    due.filter(({ definition }) => !isAlwaysUuid(definition)),
    identities,
  )
  return uniques
}

/** A login is somebody's, whether or not their Fusion account has it. */
function* noteValuesInUse(
  planning: Planning,
  uniques: readonly UniqueAttribute[],
  identities: readonly NamedIdentity[],
): Steps {
  const { snapshot, people, accounts, recipe } = planning
  if (uniques.length === 0) return

  // Those that are loaded and have a person are reserved already.
  const others = identities.filter(({ id }) => !(snapshot.identities.has(id) && people.ofIdentity(id)))
  yield* eachOf('Reserving values', others, ({ id, attributes }) => {
    for (const { taken, definition } of uniques)
      taken.noteInUse(valueOf(attributes, definition.name), people.ofIdentity(id) ?? NOBODY)
  })

  yield* eachOf('Reserving values', accounts.all, (account) => {
    const alone = { accounts: [account], main: undefined, originSource: account.source.name, origin: account }
    for (const { taken, definition } of uniques) {
      const target = recipe.targets.get(definition.name)
      const value = target && mapValue({ ...target, merge: 'list' }, alone)
      if (value !== undefined) taken.noteInUse(value, ownerOf(planning, account) ?? account)
    }
  })
}

/** A card would take a newcomer for the one whose name they got. And a folded identity may live on. */
function reserveForJoins({ snapshot, keptTogether }: Planning, uniques: readonly UniqueAttribute[]): void {
  for (const { taken, definition } of uniques) {
    if (definition.name === snapshot.schema.displayAttribute)
      taken.reserve([...keptTogether.pinned.keys()], keptTogether)
    for (const { folded } of keptTogether.folds)
      taken.reserve(valueOf(folded.attributes, definition.name), folded)
  }
}
