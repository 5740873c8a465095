// Asks ISC whether an identity that the plan does not know has a name or a value that was just issued.

import { isAlwaysUuid } from '../../config/unique-definitions'
import { comparisonKey, localPartOf } from '../../define/comparison-key'
import { textIn, textsIn, valueOf } from '../../model/attributes'
import type { Steps } from '../../model/steps'
import type { Person } from '../person'
import { type Planning, ownIdentityOf } from '../planning'
import { namesMustDiffer } from './keys-and-names'
import { isDue } from './unique-values'
import type { Issued } from './waiting-values'

export function mayGetValueOfAnother(planning: Planning, person: Person): boolean {
  const isChecked = planning.config.uniqueAttributeDefinitions.some(
    (definition) => !isAlwaysUuid(definition) && isDue(planning, person, definition),
  )
  return isChecked || needsOwnName(planning, person)
}

/** `people` have their new values already. */
export function* isAnyOnAnotherIdentity(
  planning: Planning,
  people: readonly Person[],
  issued: Issued['issued'],
): Steps<boolean> {
  const { config, snapshot } = planning
  const { findIdentities, identities, schema } = snapshot

  const names = people
    .filter((person) => needsOwnName(planning, person))
    .flatMap(({ values }) => textIn(values, schema.displayAttribute) ?? [])
  const attributes = new Map(
    [...issued]
      .map(
        ([name, values]) => [name, values.filter(({ isKept }) => !isKept).map(({ value }) => value)] as const,
      )
      .filter(([name, values]) => values.length > 0 && name !== schema.displayAttribute),
  )
  if (!findIdentities || names.length + attributes.size === 0) return false

  // A search by whole values would miss the same address in another domain.
  const isByLocalPart = config.uniqueAttributeDefinitions.some(
    ({ name, checkMode }) => checkMode === 'localPart' && attributes.has(name),
  )
  const keyOf = (text: string) => (isByLocalPart ? localPartOf(comparisonKey(text)) : comparisonKey(text))
  const found = yield* findIdentities(isByLocalPart ? undefined : { names, attributes }).get()
  const strangers = found.filter(({ id }) => !identities.has(id))

  const isAmong = (values: readonly string[], theirs: readonly unknown[]) => {
    const keys = new Set(values.map(keyOf))
    return textsIn(theirs).some((text) => keys.has(keyOf(text)))
  }
  return (
    isAmong(
      names,
      strangers.map(({ name }) => name),
    ) ||
    [...attributes].some(([name, values]) =>
      isAmong(
        values,
        strangers.map((each) => valueOf(each.attributes, name)),
      ),
    )
  )
}

function needsOwnName(planning: Planning, person: Person): boolean {
  return !person.stored && !ownIdentityOf(planning, person) && namesMustDiffer(planning)
}
