// Runs Map and the normal definitions for one person.
import type { NormalDefinition } from '../../config/compile'
import { evaluateNormal } from '../../define/normal'
import type { Result } from '../../define/result'
import { scopeOf } from '../../define/scope'
import { visibleScope } from '../../define/visible-scope'
import type { Scope } from '../../expression/scope'
import { type MapInput, canMap, mapValue, withMainFirst } from '../../map/map-value'
import type { Identity, ManagedAccount } from '../../model/accounts'
import { type Attributes, hasValue, valueOf } from '../../model/attributes'
import { listsSoFar } from '../derived-entitlements'
import { lastMatchValuesOf } from '../leavers'
import { type Person, describePerson, draftPerson, isBaseline, isOrphan } from '../person'
import { type PlanContext, cardOf, identityOf } from '../planning'
import { KEEP, valueForGap, wouldGarble } from './kept-values'
import {
  hasNewMainAccount,
  hasNothingToMap,
  mapInputOf,
  mappedMainAccount,
  valuesOfReassigned,
} from './map-input'
import type { Work } from './recipe'
import { type Values, isFixed, startingValues } from './starting-values'

/** ISC copies a stored account to its identity a moment later. A real change in that moment is a late one. */
const CHANGE_MARGIN_MS = 60_000

/** `leastWork` is done even for someone who has not changed. */
export function refresh(planning: PlanContext, person: Person, leastWork = planning.recipe.eachRun): void {
  // One of ISC's own users is no person, and has none of the values that templates expect.
  if (person.stored && identityOf(planning, person)?.isProtected && person.accounts.length === 0) return

  person.isStale ||= hasNewMainAccount(planning, person)
  const keepsLastValues = isOrphan(person) && person.departed.length === 0
  const work = person.isStale && !keepsLastValues ? planning.recipe.everything : leastWork
  const goesByIdentity = person.accounts.length === 0 && isBaseline(person)
  const hasWork = work.targets.length > 0 || work.definitions.length > 0

  if (hasWork || goesByIdentity) person.values = computeValues(planning, person, work)
  person.wasRefreshed ||= person.isStale
  person.isStale = false
}

export function hasChangedInIsc(planning: PlanContext, person: Person): boolean {
  const since = (person.stored?.modified ?? 0) + CHANGE_MARGIN_MS
  const identity = identityOf(planning, person)
  const isNewer = (row: { modified: number } | undefined) => (row?.modified ?? 0) > since
  return person.accounts.some(isNewer) || isNewer(identity) || isNewer(managerOf(planning, identity))
}

export function managerOf(
  { recipe, others }: PlanContext,
  identity: Identity | undefined,
): Identity | undefined {
  return recipe.readsManager && identity ? others.managerOf(identity) : undefined
}

/** One managed account on its own, after Map and the normal definitions. */
export function draftOf(planning: PlanContext, account: ManagedAccount): Person {
  const draft = draftPerson(account)
  refresh(planning, draft)
  return draft
}

/** The person's values after Map and only these definitions, as the next one would find them. */
export function valuesBefore(
  planning: PlanContext,
  person: Person,
  definitions: readonly NormalDefinition[],
): Values {
  return computeValues(planning, person, { ...planning.recipe.everything, definitions })
}

/** What a template sees of the person. `values` is read as it stands at each evaluation. */
export function templateScope(
  planning: PlanContext,
  person: Person,
  values: Attributes,
  input?: MapInput,
): Scope {
  const { accounts } = input ?? withMainFirst(mapInputOf(planning, person), values.mainAccount)
  const { originSource, originAccount } = person
  const identity = identityOf(planning, person)
  const previous = person.stored?.attributes
  const { others } = planning
  const lists = planning.config.behaviour.templatesSeeStatuses
    ? () => listsSoFar(planning, person)
    : undefined
  return scopeOf(
    { values, accounts, identity, others, previous, originSource, originAccount, lists },
    planning.snapshot.schema,
  )
}

export function reportFailure(planning: PlanContext, person: Person, name: string, result: Result): void {
  if (result.kind !== 'error' && result.kind !== 'unresolved') return

  const message = `The definition of "${name}" gave ${describePerson(person)} no value: ${result.why}.`
  const topic = `The definition of "${name}"`
  if (result.kind === 'error') planning.notices.error(`${topic} (errors)`, message)
  else planning.notices.warn(topic, message)
}

function computeValues(planning: PlanContext, person: Person, work: Work): Values {
  const plain = mapInputOf(planning, person)
  const mapsMain = work.targets.some(({ name }) => name === 'mainAccount')
  const mapped = mapsMain ? mappedMainAccount(planning, person, plain) : person.values.mainAccount

  const input = withMainFirst(plain, mapped)
  const values = mapAndDefine(planning, person, work, input, mapped)

  // A definition may name another main account, which changes what Map takes first.
  const defined = withMainFirst(plain, values.mainAccount)
  if (defined.main === input.main) return values
  return { ...mapAndDefine(planning, person, work, defined, mapped), mainAccount: values.mainAccount }
}

function mapAndDefine(
  planning: PlanContext,
  person: Person,
  work: Work,
  input: MapInput,
  mainAccount: unknown,
): Values {
  const values = startingValues(planning, person)
  const kept = [...lastMatchValuesOf(planning, person), ...valuesOfReassigned(planning, person, input)]
  const stays = (name: string) => isFixed(planning, person, name) || kept.includes(name)

  for (const target of work.targets) {
    const { name } = target
    const isMain = name === 'mainAccount'
    const isPromoted = isMain && planning.config.promoteMainAccountWhenOriginMissing
    if (stays(name) || !(isPromoted || canMap(target, input))) continue

    const mapped = isMain ? mainAccount : mapValue(target, input)
    const before = valueOf(values, name)
    const value = hasValue(mapped) ? mapped : (valueForGap(planning, person, name, before) ?? mapped)
    if (value === KEEP || wouldGarble(planning, person, name, value)) kept.push(name)
    else values[name] = value
  }

  if (work.definitions.length === 0) return values

  const scope = templateScope(planning, person, values, input)
  for (const definition of work.definitions) {
    if (!stays(definition.name) && shouldRun(planning, person, definition, values, input))
      define(planning, person, definition, values, scope)
  }
  return values
}

function shouldRun(
  planning: PlanContext,
  person: Person,
  definition: NormalDefinition,
  values: Values,
  input: MapInput,
): boolean {
  const { name, template } = definition
  if (!template.reads.has(name)) return !(definition.static && hasValue(valueOf(values, name)))

  // With nothing mapped under its name, it would read its own last result.
  return !(person.stored && hasNothingToMap(planning, person, name, input))
}

function define(
  planning: PlanContext,
  person: Person,
  definition: NormalDefinition,
  values: Values,
  scope: Scope,
): void {
  const { name } = definition
  const result = evaluateNormal(
    definition,
    planning.recipe.identifying.has(name) ? visibleScope(scope) : scope,
    planning.now,
  )
  if (result.kind === 'value') {
    values[name] = result.value
    return
  }
  if (isOrphan(person) && person.departed.length === 0) return
  if (willBeStored(planning, person)) reportFailure(planning, person, name, result)

  const stored = valueOf(person.stored?.attributes ?? {}, name)
  if (result.kind !== 'error') values[name] = undefined
  else if (hasValue(stored)) values[name] = stored
}

/** A record or an orphan-source account is drafted only to be compared, and often lacks what templates read. */
function willBeStored(planning: PlanContext, { stored, identityId, accounts: [first] }: Person): boolean {
  return Boolean(stored ?? identityId) || !first || cardOf(planning, first).sourceType === 'authoritative'
}
