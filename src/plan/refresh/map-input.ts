// What Map reads for one person, and which of their accounts is the main one.
import { type MapInput, canMap, inSourceOrder, mapValue, withMainFirst } from '../../map/map-value'
import { hasValue, textOf, valueOf } from '../../model/attributes'
import { IDENTITIES } from '../../model/schema'
import { type Person, originOf, ownAccountsOf } from '../person'
import { type PlanContext, identityOf } from '../planning'
import { isOrigin } from '../rebuild'

/** With no main account yet. */
export function mapInputOf(planning: PlanContext, person: Person): MapInput {
  const { identityId, originSource, stored } = person
  const identity = originSource === IDENTITIES ? identityOf(planning, person) : undefined

  return {
    accounts: inSourceOrder(ownAccountsOf(person), identityId),
    main: undefined,
    originSource,
    origin: identity ?? originOf(person),
    identity: planning.config.behaviour.mapReadsIdentity ? identity : undefined,
    stored: planning.recipe.chainsCards ? stored?.attributes : undefined,
  }
}

/** The accounts that turned out to be someone else's, to tell which values they supplied. */
export function departedInputOf(person: Person): MapInput {
  const { departed: accounts, originSource, stored } = person
  const origin = accounts.find((account) => isOrigin(person, account))
  return withMainFirst({ accounts, main: undefined, originSource, origin }, stored?.attributes.mainAccount)
}

/** The stored values that may have come from a reassigned account, while it was still the person's. */
export function valuesOfReassigned(planning: PlanContext, person: Person, input: MapInput): string[] {
  if (person.reassigned.length === 0) return []

  const stored = person.stored?.attributes ?? {}
  const all = { ...input, accounts: inSourceOrder(person.accounts, person.identityId) }
  const withThem = withMainFirst(all, stored.mainAccount)
  return [...planning.recipe.targets.values()].flatMap((target) => {
    const without = mapValue(target, input)
    const isAffected = !hasValue(without) || textOf(without) !== textOf(mapValue(target, withThem))
    return isAffected && hasValue(valueOf(stored, target.name)) ? [target.name] : []
  })
}

/** What Map gives the attribute now, even if its stored value is fixed. */
export function mappedValue(planning: PlanContext, person: Person, name: string): unknown {
  const target = planning.recipe.targets.get(name)
  return target && mapValue(target, currentInputOf(planning, person))
}

/** If so, a definition that reads its own name would read its own last result. */
export function hasNothingToMap(
  planning: PlanContext,
  person: Person,
  name: string,
  input?: MapInput,
): boolean {
  const target = planning.recipe.targets.get(name)
  if (!target) return person.accounts.length === 0
  return !canMap(target, input ?? currentInputOf(planning, person))
}

/** The value of `mainAccount` before any definition has run. `input` has no main account. */
export function mappedMainAccount({ config, recipe }: PlanContext, person: Person, input: MapInput): unknown {
  const target = recipe.targets.get('mainAccount')
  if (!config.promoteMainAccountWhenOriginMissing)
    return target && canMap(target, input) ? mapValue(target, input) : person.values.mainAccount

  const hasCard = config.attributeMaps.some(({ newAttribute }) => newAttribute === 'mainAccount')
  const fromCard = target && hasCard ? mapValue(target, input) : undefined
  if (hasValue(fromCard)) return fromCard
  return input.origin ? undefined : input.accounts[0]?.key
}

/** Promotion can move the main account though no account has changed, as when it is first turned on. */
export function hasNewMainAccount(planning: PlanContext, person: Person): boolean {
  const { config, recipe } = planning
  if (!config.promoteMainAccountWhenOriginMissing || recipe.definedNames.has('mainAccount')) return false

  const promoted = mappedMainAccount(planning, person, mapInputOf(planning, person))
  return textOf(promoted) !== textOf(person.values.mainAccount)
}

/** With the main account that the person has now. */
export function currentInputOf(planning: PlanContext, person: Person): MapInput {
  return withMainFirst(mapInputOf(planning, person), person.values.mainAccount)
}
