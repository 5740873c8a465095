// Gives people their unique values, and new people their key and name.
import { textIn } from '../../model/attributes'
import { Notices } from '../../model/notices'
import { type Steps, eachOf } from '../../model/steps'
import { inWorkingOrder } from '../account-index'
import { withdrawCreation } from '../intake/commit'
import { type Person, describePerson, originOf } from '../person'
import { type Planning, ownIdentityOf } from '../planning'
import type { Values } from '../refresh/starting-values'
import type { NamedIdentity } from '../snapshot'
import { warnOfReservedValues } from './checked-values'
import { KeysAndNames } from './keys-and-names'
import { isAnyOnAnotherIdentity, mayGetValueOfAnother } from './other-identities'
import { reserveUniqueValues } from './reservations'
import {
  type TentativeValues,
  issuedCounters,
  lacksUniqueValue,
  proposeUniqueValues,
  withoutUncheckedValues,
} from './unique-values'
import { type Issued, type Undecided, type WaitingValue, findProspects } from './waiting-values'

/** It has changed only the people's keys and values so far. */
interface Attempt extends Issued {
  readonly notices: Notices
}

const VALUES_WORTH_ASKING_FOR = 500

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

  const { notices, ...issued } = yield* issueFreeValues(planning, wanting, undecided)
  planning.notices.adopt(notices)
  for (const [person, reason] of issued.withheld) withdrawCreation(planning, person, reason)
  return issued
}

/**
 * ISC would join a new account to any identity of its name, and any identity may have a login already, in scope or not.
 * So ISC is asked about the values that were issued. Only if one is taken are all read, and the values issued again.
 */
function* issueFreeValues(
  planning: Planning,
  wanting: readonly Person[],
  undecided: Undecided,
): Steps<Attempt> {
  const { findIdentities, identities, stored } = planning.snapshot
  const known = [...identities.values()]
  if (!findIdentities) return yield* issueToAll(planning, wanting, undecided, known)

  function* amongAll(find: NonNullable<typeof findIdentities>): Steps<Attempt> {
    return yield* issueToAll(planning, wanting, undecided, [...known, ...(yield* find().get())])
  }
  // In a first load, that takes fewer calls.
  const isFirstLoad = wanting.length > Math.max(stored.length, VALUES_WORTH_ASKING_FOR)
  if (isFirstLoad && wanting.some((person) => mayGetValueOfAnother(planning, person)))
    return yield* amongAll(findIdentities)

  const checkpoints = wanting.map((person) => person.checkpoint())
  const attempt = yield* issueToAll(planning, wanting, undecided, known)
  const kept = wanting.filter((person) => !attempt.withheld.has(person))
  if (!(yield* isAnyOnAnotherIdentity(planning, kept, attempt.issued))) return attempt

  for (const restore of checkpoints) restore()
  return yield* amongAll(findIdentities)
}

function* issueToAll(
  plain: Planning,
  wanting: readonly Person[],
  undecided: Undecided,
  identities: readonly NamedIdentity[],
): Steps<Attempt> {
  const notices = new Notices()
  const planning = { ...plain, notices }
  const uniques = yield* reserveUniqueValues(planning, wanting, identities, { isRequest: !undecided.matcher })
  const prospects = yield* findProspects(planning, wanting, uniques, undecided)

  const inUse = new KeysAndNames(planning, identities)
  yield* eachOf('Reserving values', planning.people.all, (person) => {
    if (person.stored ?? person.identityId) inUse.claim(person)
  })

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

/** Gives the reason, if the person must be withheld. */
function issue(
  planning: Planning,
  person: Person,
  proposal: TentativeValues,
  inUse: KeysAndNames,
): string | undefined {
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
    inUse.keyClash(key) ?? inUse.nameClash(person, proposal.values) ?? barredName(planning, person, proposal)
  if (clash) {
    notices.errorForNow('Clashes', `${describePerson(person)} is withheld. ${clash}`)
    return clash
  }

  proposal.accept()
  person.key = key
  inUse.claim(person)
  return undefined
}

/** Only where a definition gave nothing, since an invented name could join two people in ISC. NG 2.2 always names. */
function fillFallbacks({ config, recipe, snapshot }: Planning, person: Person, values: Values): void {
  const { identityAttribute, displayAttribute } = snapshot.schema
  const cameToNothing = (name: string) => recipe.definedNames.has(name) && textIn(values, name) === undefined

  if (cameToNothing(identityAttribute)) values[identityAttribute] = person.originAccount

  const needsName = config.behaviour.fillsDisplayAttribute && textIn(values, displayAttribute) === undefined
  if (needsName || cameToNothing(displayAttribute)) values[displayAttribute] = originOf(person)?.name
}

/** The origin's name stands in for one that the definition did not give, and is checked as any candidate is. */
function barredName(planning: Planning, person: Person, proposal: TentativeValues): string | undefined {
  const { displayAttribute } = planning.snapshot.schema
  if (ownIdentityOf(planning, person) || !proposal.isBarred(displayAttribute)) return undefined

  const name = textIn(proposal.values, displayAttribute)
  return `The definition of "${displayAttribute}" gave no value, and its account's own name "${name}" is taken or reserved. Add a fallback.`
}
