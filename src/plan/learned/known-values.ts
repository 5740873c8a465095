// The values by which a person can be recognised.
import type { Columns, Profile } from '../../match/learned/columns'
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, valueOf } from '../../model/attributes'
import { orRefuse, ownMappedValues } from '../matching/candidates'
import { type Person, isBaseline, ownAccountsOf } from '../person'
import { type Planning, identityOf } from '../planning'
import { draftOf } from '../refresh/refresh'

/** Their own, and those that Map passed over, such as a former surname. */
export function knownValuesOf(planning: Planning, person: Person): Attributes[] {
  if (person.accounts.length === 0) return [person.values]

  const ofAccounts = ownAccountsOf(person).map((account) => ownMappedValues(planning, account))
  return [person.values, ...ofAccounts, ...valuesOfIdentity(planning, person)]
}

export function profileOfPerson(planning: Planning, columns: Columns, person: Person): Profile {
  return orRefuse(person, () =>
    columns.combine(knownValuesOf(planning, person).map((values) => columns.profileOf(values))),
  )
}

export function profileOfDraft(columns: Columns, draft: Person): Profile {
  return orRefuse(draft, () => columns.profileOf(draft.values))
}

/** The person as they would be without one of their accounts. Nothing if that account is all there is. */
export function profileWithout(
  planning: Planning,
  columns: Columns,
  person: Person,
  account: ManagedAccount,
): Profile | undefined {
  const others = ownAccountsOf(person).filter((each) => each !== account)
  const profiles = [
    ...valuesOfIdentity(planning, person).map((values) => orRefuse(person, () => columns.profileOf(values))),
    ...others.map((each) => profileOfDraft(columns, draftOf(planning, each))),
  ]
  return profiles.length > 0 ? columns.combine(profiles) : undefined
}

/** Only a baseline's identity has values of its own, and ISC may have copied a departed account's there. */
function valuesOfIdentity(planning: Planning, person: Person): Attributes[] {
  const identity = identityOf(planning, person)
  if (!identity || !isBaseline(person) || person.departed.length > 0) return []

  const { attributes } = identity
  const names = planning.config.comparedAttributes.filter((name) => !planning.recipe.definedNames.has(name))
  return [Object.fromEntries(names.map((name) => [name, valueOf(attributes, name)]))]
}
