// Gives people their unique values, and new people their key and name.
import { identityKey } from '../../config/join-cards'
import { comparisonKey } from '../../define/comparison-key'
import type { Counter } from '../../define/sequence'
import { textIn } from '../../model/attributes'
import { type Steps, eachOf } from '../../model/steps'
import { inWorkingOrder } from '../account-index'
import { type Person, describePerson, originOf } from '../person'
import { type Planning, identityOf } from '../planning'
import type { Values } from '../refresh/starting-values'
import { warnOfReservedValues } from './checked-values'
import { reserveUniqueValues } from './reservations'
import {
  type Proposal,
  issuedCounters,
  lacksUniqueValue,
  proposeUniqueValues,
  withoutUncheckedValues,
} from './unique-values'
import { type Undecided, type WaitingValue, findProspects } from './waiting-values'

export interface Issued {
  /** New people who cannot be stored safely, each with the reason. The next run tries again. */
  readonly withheld: ReadonlyMap<Person, string>
  readonly counters: Readonly<Record<string, Counter>>
  /** The values that were issued, by unique attribute. */
  readonly issued: ReadonlyMap<string, readonly string[]>
  readonly waitingValues: readonly WaitingValue[]
}

interface InUse {
  readonly keys: Map<string, Person>
  readonly names: Map<string, Person>
}

export function* issueIdentifiers(
  planning: Planning,
  people: readonly Person[],
  undecided: Undecided,
): Steps<Issued> {
  yield* warnOfReservedValues(planning, people)
  // Folded people are issued nothing, but Map may have filled a gap from their identity.
  for (const folded of planning.people.all.filter((person) => planning.people.isFolded(person)))
    folded.values = withoutUncheckedValues(planning, folded)

  const wanting = people
    .filter((person) => !person.stored || person.renewsUniqueValues || lacksUniqueValue(planning, person))
    .sort(inServingOrder)
  const withheld = new Map<Person, string>()
  const waitingValues: WaitingValue[] = []
  if (wanting.length === 0) return { withheld, counters: {}, issued: new Map(), waitingValues }

  const uniques = yield* reserveUniqueValues(planning, wanting)
  const prospects = yield* findProspects(planning, wanting, uniques, undecided)
  const inUse: InUse = { keys: new Map(), names: new Map() }
  yield* eachOf('Reserving values', planning.people.all, (person) => {
    if (person.stored ?? person.identityId) claim(planning, inUse, person)
  })

  yield* eachOf('Issuing values', wanting, (person) => {
    const proposal = proposeUniqueValues(planning, person, uniques, prospects.get(person))
    const refusal = issue(planning, person, proposal, inUse)
    if (refusal) withheld.set(person, refusal)
    else waitingValues.push(...proposal.waiting)
  })
  for (const { reason } of waitingValues) planning.notices.warn('Values that wait for a review', reason)

  const issued = new Map(uniques.map((unique) => [unique.definition.name, unique.issued]))
  return { withheld, counters: issuedCounters(uniques), issued, waitingValues }
}

/** People with an identity come first. The sort is stable, so they stay in the order that they were added. */
function inServingOrder(a: Person, b: Person): number {
  if (turnOf(a) !== NEWCOMERS || turnOf(b) !== NEWCOMERS) return turnOf(a) - turnOf(b)

  const ofA = originOf(a)
  const ofB = originOf(b)
  return ofA && ofB ? inWorkingOrder(ofA, ofB) : 0
}

const NEWCOMERS = 2

function turnOf({ identityId, stored }: Person): number {
  if (identityId) return 0
  return stored ? 1 : NEWCOMERS
}

function claim(planning: Planning, { keys, names }: InUse, person: Person): void {
  // A baseline is named as its identity is, which spares unpacking its values.
  const identity = person.stored ? undefined : identityOf(planning, person)
  const name =
    identity?.name ?? textIn(person.values, planning.snapshot.schema.displayAttribute) ?? person.stored?.name
  if (person.key) keys.set(person.key, person)
  if (name) names.set(comparisonKey(name), person)
}

/** Gives the reason, if the person must be withheld. */
function issue(planning: Planning, person: Person, proposal: Proposal, inUse: InUse): string | undefined {
  const { config, snapshot, notices } = planning
  const { identityAttribute } = snapshot.schema
  if (person.stored) {
    proposal.accept()
    return undefined
  }

  const id = textIn(proposal.values, identityAttribute)
  if (id === undefined && config.skipAccountsWithMissingId) {
    const reason = `It has no "${identityAttribute}", and skipAccountsWithMissingId is on.`
    notices.warn('Missing ids', withhold(planning, person, reason))
    return reason
  }

  fillFallbacks(planning, person, proposal.values)
  const key = id ?? person.originAccount ?? ''
  const clash =
    keyClash(key, inUse) ??
    nameClash(planning, person, proposal.values, inUse) ??
    barredName(planning, person, proposal)
  if (clash) {
    notices.error('Clashes', withhold(planning, person, clash))
    return clash
  }

  proposal.accept()
  person.key = key
  claim(planning, inUse, person)
  return undefined
}

/** Only where a definition gave nothing, since an invented name could join two people in ISC. NG 2.2 always names. */
function fillFallbacks({ config, recipe, snapshot }: Planning, person: Person, values: Values): void {
  const { identityAttribute, displayAttribute } = snapshot.schema
  const cameToNothing = (name: string) => recipe.definedNames.has(name) && textIn(values, name) === undefined

  if (cameToNothing(identityAttribute)) values[identityAttribute] = person.originAccount

  const needsName = config.ngVersion === '2.2' && textIn(values, displayAttribute) === undefined
  if (needsName || cameToNothing(displayAttribute)) values[displayAttribute] = originOf(person)?.name
}

function keyClash(key: string, { keys }: InUse): string | undefined {
  const holder = keys.get(key)
  return holder && `Its key "${key}" is that of ${describePerson(holder)}. Make the id a unique definition.`
}

/** ISC joins accounts of one name into one identity, which would overrule Match and the reviewer. */
function nameClash(
  { config, snapshot, keptTogether }: Planning,
  person: Person,
  values: Values,
  { names }: InUse,
): string | undefined {
  const { displayAttribute } = snapshot.schema
  const isMeantToDiffer =
    config.comparedAttributes.length > 0 ||
    config.uniqueAttributeDefinitions.some(({ name }) => name === displayAttribute)
  const origin = originOf(person)
  if (!isMeantToDiffer || !origin || origin.identityId) return undefined

  const name = textIn(values, displayAttribute)
  const holder = name === undefined ? undefined : names.get(comparisonKey(name))
  if (!holder && name !== undefined && keptTogether.pinned.has(identityKey(name)))
    return `Its name "${name}" is on a keepTogether card, which means someone else. Remove the card if its join is over.`
  return (
    holder &&
    `Its name "${name}" is that of ${describePerson(holder)}, so ISC would join the two. ` +
      `Make "${displayAttribute}" a unique definition that always gives a value.`
  )
}

/** The origin's name stands in for one that the definition did not give, and is checked as any candidate is. */
function barredName({ snapshot }: Planning, person: Person, proposal: Proposal): string | undefined {
  const { displayAttribute } = snapshot.schema
  if (person.identityId || !proposal.isBarred(displayAttribute)) return undefined

  const name = textIn(proposal.values, displayAttribute)
  return `The definition of "${displayAttribute}" gave no value, and its account's own name "${name}" is taken or reserved. Add a fallback.`
}

/** Gives the message to log. */
function withhold({ outcomes }: Planning, person: Person, reason: string): string {
  for (const { key } of person.accounts) {
    outcomes.set(key, { kind: 'failed', why: 'not-created', reason, analysis: outcomes.get(key)?.analysis })
  }
  return `${describePerson(person)} is withheld. ${reason}`
}
