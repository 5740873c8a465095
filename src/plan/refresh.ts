// Runs Map and the normal definitions for one person.
import type { NormalDefinition } from '../config/compile'
import { evaluateNormal } from '../define/normal'
import type { Result } from '../define/result'
import { scopeOf } from '../define/scope'
import type { Scope } from '../expression/expression'
import { type MapInput, inSourceOrder, mapValue, withMainFirst } from '../map/map-value'
import type { ManagedAccount } from '../model/accounts'
import { type Attributes, hasValue, valueOf } from '../model/attributes'
import { lastMatchValuesOf } from './leavers'
import { type Person, describePerson, draftPerson, isBaseline, isOrphan } from './person'
import { type Planning, cardOf, identityOf } from './planning'
import type { Work } from './recipe'
import { type Values, isFixed, startingValues } from './starting-values'

/** ISC stores a run's output a little after it read the accounts, and its clocks differ. */
const CHANGE_MARGIN_MS = 60_000

export function refresh(planning: Planning, person: Person): void {
  // One of ISC's own users is no person, and has none of the values that templates expect.
  if (person.stored && identityOf(planning, person)?.isProtected && person.accounts.length === 0) return

  const work = workFor(planning, person)
  const goesByIdentity = person.accounts.length === 0 && isBaseline(person)
  const hasWork = work.targets.length > 0 || work.definitions.length > 0

  if (hasWork || goesByIdentity) person.values = computeValues(planning, person, work)
  person.isStale = false
}

export function hasChangedInIsc(planning: Planning, person: Person): boolean {
  const since = (person.stored?.modified ?? 0) + CHANGE_MARGIN_MS
  const identity = identityOf(planning, person)
  return person.accounts.some(({ modified }) => modified > since) || (identity?.modified ?? 0) > since
}

/** One managed account on its own, after Map and the normal definitions. */
export function draftOf(planning: Planning, account: ManagedAccount): Person {
  const draft = draftPerson(account)
  refresh(planning, draft)
  return draft
}

/** What a template sees of the person. `values` is read as it stands at each evaluation. */
export function templateScope(
  planning: Planning,
  person: Person,
  values: Attributes,
  input?: MapInput,
): Scope {
  const { accounts } = input ?? withMainFirst(mapInputOf(person), values.mainAccount)
  const { originSource, originAccount } = person
  const identity = identityOf(planning, person)
  const previous = person.stored?.attributes
  return scopeOf(
    { values, accounts, identity, previous, originSource, originAccount },
    planning.snapshot.schema,
  )
}

/** What Map gives the attribute now, even if its stored value is fixed. */
export function mappedValue({ recipe }: Planning, person: Person, name: string): unknown {
  const target = recipe.targets.get(name)
  return target && mapValue(target, withMainFirst(mapInputOf(person), person.values.mainAccount))
}

export function reportFailure(planning: Planning, person: Person, name: string, result: Result): void {
  if (result.kind !== 'error' && result.kind !== 'unresolved') return

  const message = `The definition of "${name}" gave ${describePerson(person)} no value: ${result.why}.`
  const topic = `The definition of "${name}"`
  if (result.kind === 'error') planning.notices.error(`${topic} (errors)`, message)
  else planning.notices.warn(topic, message)
}

function workFor({ recipe }: Planning, person: Person): Work {
  const keepsLastValues = isOrphan(person) && person.departed.length === 0
  return person.isStale && !keepsLastValues ? recipe.everything : recipe.eachRun
}

function mapInputOf({ accounts, identityId, originSource }: Person): MapInput {
  return { accounts: inSourceOrder(accounts, identityId), main: undefined, originSource }
}

function computeValues(planning: Planning, person: Person, work: Work): Values {
  const plain = mapInputOf(person)
  const mainTarget = work.targets.find(({ name }) => name === 'mainAccount')
  const mapped = mainTarget ? mapValue(mainTarget, plain) : person.values.mainAccount

  const input = withMainFirst(plain, mapped)
  const values = mapAndDefine(planning, person, work, input, mapped)

  // A definition may name another main account, which changes what Map takes first.
  const defined = withMainFirst(plain, values.mainAccount)
  if (defined.main === input.main) return values
  return { ...mapAndDefine(planning, person, work, defined, mapped), mainAccount: values.mainAccount }
}

function mapAndDefine(
  planning: Planning,
  person: Person,
  work: Work,
  input: MapInput,
  mainAccount: unknown,
): Values {
  const values = startingValues(planning, person)
  const lastValues = lastMatchValuesOf(planning, person)
  const stays = (name: string) => isFixed(planning, person, name) || lastValues.has(name)

  for (const target of person.accounts.length > 0 ? work.targets : []) {
    if (stays(target.name)) continue
    values[target.name] = target.name === 'mainAccount' ? mainAccount : mapValue(target, input)
  }

  const scope = templateScope(planning, person, values, input)
  for (const definition of work.definitions) {
    if (!stays(definition.name)) define(planning, person, definition, values, scope)
  }
  return values
}

function define(
  planning: Planning,
  person: Person,
  definition: NormalDefinition,
  values: Values,
  scope: Scope,
): void {
  const { name, template } = definition
  const hasNoInput = person.stored !== undefined && person.accounts.length === 0
  // With nothing mapped under its name, it would read its own last result.
  if (hasNoInput && template.reads.has(name)) return

  const result = evaluateNormal(definition, scope, planning.now)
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
function willBeStored(planning: Planning, { stored, identityId, accounts: [first] }: Person): boolean {
  return Boolean(stored ?? identityId) || !first || cardOf(planning, first).sourceType === 'authoritative'
}
