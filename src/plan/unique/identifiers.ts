// Gives people their unique values, and new people their key and name.
import { identityKey } from '../../config/join-cards'
import { comparisonKey } from '../../define/comparison-key'
import type { Counter } from '../../define/sequence'
import { textIn } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import { Notices } from '../../model/notices'
import { type Steps, eachOf } from '../../model/steps'
import { inWorkingOrder } from '../account-index'
import { withdrawCreation } from '../intake/commit'
import { type Person, describePerson, originOf } from '../person'
import { type Planning, identityOf } from '../planning'
import type { Values } from '../refresh/starting-values'
import type { NamedIdentity } from '../snapshot'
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
  /** By name. */
  readonly identities: Map<string, IdentityId>
}

/** It has changed only the people's keys and values so far. */
interface Attempt extends Issued {
  readonly notices: Notices
}

const NAMES_WORTH_ASKING_FOR = 500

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
  if (wanting.length === 0) return { withheld: new Map(), counters: {}, issued: new Map(), waitingValues: [] }

  const { notices, ...issued } = yield* issueUnderFreeNames(planning, wanting, undecided)
  planning.notices.adopt(notices)
  for (const [person, reason] of issued.withheld) withdrawCreation(planning, person, reason)
  return issued
}

/**
 * ISC would join a new account to any identity of its name, in scope or not. So ISC is asked about the names that were
 * issued. Only if one is taken are all names read, and the values issued again.
 */
function* issueUnderFreeNames(
  planning: Planning,
  wanting: readonly Person[],
  undecided: Undecided,
): Steps<Attempt> {
  const { snapshot, people } = planning
  const { findIdentities, identities } = snapshot
  const newcomers = namesMustDiffer(planning)
    ? wanting.filter(({ stored, identityId }) => !stored && !identityId)
    : []
  const known = newcomers.length > 0 ? [...identities.values()] : []
  if (!findIdentities || newcomers.length === 0) return yield* issueToAll(planning, wanting, undecided, known)

  function* underAllNames(find: NonNullable<typeof findIdentities>): Steps<Attempt> {
    return yield* issueToAll(planning, wanting, undecided, [...known, ...(yield* find().get())])
  }
  // In a first load, that takes fewer calls.
  if (newcomers.length > Math.max(known.length, NAMES_WORTH_ASKING_FOR))
    return yield* underAllNames(findIdentities)

  const checkpoints = wanting.map((person) => person.checkpoint())
  const attempt = yield* issueToAll(planning, wanting, undecided, known)
  const named = new Map(
    newcomers.flatMap((person) => {
      const name = attempt.withheld.has(person)
        ? undefined
        : textIn(person.values, snapshot.schema.displayAttribute)
      return name === undefined ? [] : [[name, person] as const]
    }),
  )
  if (named.size === 0) return attempt

  const holders = new Map([...named].map(([name, person]) => [comparisonKey(name), person]))
  const isTaken = ({ id, name }: NamedIdentity) => {
    const holder = holders.get(comparisonKey(name))
    return holder !== undefined && holder !== people.ofIdentity(id)
  }
  if (!(yield* findIdentities([...named.keys()]).get()).some(isTaken)) return attempt

  for (const restore of checkpoints) restore()
  return yield* underAllNames(findIdentities)
}

function* issueToAll(
  plain: Planning,
  wanting: readonly Person[],
  undecided: Undecided,
  identities: readonly NamedIdentity[],
): Steps<Attempt> {
  const notices = new Notices()
  const planning = { ...plain, notices }
  const uniques = yield* reserveUniqueValues(planning, wanting, identities)
  const prospects = yield* findProspects(planning, wanting, uniques, undecided)

  const inUse: InUse = { keys: new Map(), names: new Map(), identities: new Map() }
  yield* eachOf('Reserving values', planning.people.all, (person) => {
    if (person.stored ?? person.identityId) claim(planning, inUse, person)
  })
  for (const { id, name } of identities) inUse.identities.set(comparisonKey(name), id)

  const withheld = new Map<Person, string>()
  const waitingValues: WaitingValue[] = []
  yield* eachOf('Issuing values', wanting, (person) => {
    const proposal = proposeUniqueValues(planning, person, uniques, prospects.get(person))
    const refusal = issue(planning, person, proposal, inUse)
    if (refusal) withheld.set(person, refusal)
    else waitingValues.push(...proposal.waiting)
  })

  for (const { reason } of waitingValues) notices.warnForNow('Values that wait for a review', reason)
  const issued = new Map(uniques.map((unique) => [unique.definition.name, unique.issued]))
  return { withheld, counters: issuedCounters(uniques), issued, waitingValues, notices }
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
    notices.warnForNow('Missing ids', `${describePerson(person)} is withheld. ${reason}`)
    return reason
  }

  fillFallbacks(planning, person, proposal.values)
  const key = id ?? person.originAccount ?? ''
  const clash =
    keyClash(key, inUse) ??
    nameClash(planning, person, proposal.values, inUse) ??
    barredName(planning, person, proposal)
  if (clash) {
    notices.errorForNow('Clashes', `${describePerson(person)} is withheld. ${clash}`)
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

/** With neither rules nor a unique name, joining by name is the only matching that the config has. */
function namesMustDiffer({ config, snapshot }: Planning): boolean {
  return (
    config.comparedAttributes.length > 0 ||
    config.uniqueAttributeDefinitions.some(({ name }) => name === snapshot.schema.displayAttribute)
  )
}

/** ISC joins accounts of one name into one identity, which would overrule Match and the reviewer. */
function nameClash(planning: Planning, person: Person, values: Values, inUse: InUse): string | undefined {
  const { snapshot, people, keptTogether } = planning
  const { displayAttribute } = snapshot.schema
  const origin = originOf(person)
  const name = textIn(values, displayAttribute)
  if (!namesMustDiffer(planning) || !origin || name === undefined) return undefined

  const wouldJoin = (whom: string) =>
    `Its name "${name}" is that of ${whom}, so ISC would join the two. Make "${displayAttribute}" a unique definition that always gives a value.`
  const holder = origin.identityId ? undefined : inUse.names.get(comparisonKey(name))
  if (holder) return wouldJoin(describePerson(holder))

  const identityId = inUse.identities.get(comparisonKey(name))
  if (identityId && people.ofIdentity(identityId) !== person)
    return wouldJoin('an identity that it was not matched to')
  if (origin.identityId || !keptTogether.pinned.has(identityKey(name))) return undefined
  return `Its name "${name}" is on a keepTogether card, which means someone else. Remove the card if its join is over.`
}

/** The origin's name stands in for one that the definition did not give, and is checked as any candidate is. */
function barredName({ snapshot }: Planning, person: Person, proposal: Proposal): string | undefined {
  const { displayAttribute } = snapshot.schema
  if (person.identityId || !proposal.isBarred(displayAttribute)) return undefined

  const name = textIn(proposal.values, displayAttribute)
  return `The definition of "${displayAttribute}" gave no value, and its account's own name "${name}" is taken or reserved. Add a fallback.`
}
