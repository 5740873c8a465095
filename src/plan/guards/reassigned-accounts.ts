// An account stays one person's. When its names turn into someone else's, its id has probably been given out again.
//
// Some accounts are unlike their person from the start, such as an admin account that a reviewer linked. ISC keeps no
// earlier values, so the source's state has a fingerprint of each of those, to tell them from one that has changed.
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { type Attributes, textIn, textOf, valueOf } from '../../model/attributes'
import { splitKey } from '../../model/ids'
import { Notices } from '../../model/notices'
import { accountRefText } from '../../model/results'
import { type Steps, eachOf } from '../../model/steps'
import { groupBy } from '../../values/order'
import { type Person, describePerson } from '../person'
import { type Planning, cardOf } from '../planning'
import { isOrigin } from '../rebuild'
import { draftOf } from '../refresh/refresh'
import { hasChangedHands } from './likeness'
import { describeLimit, isOverLimit, limitOf } from './limits'
import type { Removals } from './mass-removal'
import { firstValueIn } from './read-attributes'

/** By managed key: a fingerprint, or `REASSIGNED`. By source id: `NAMELESS` or `AWAY`. */
export type UnlikeAccounts = Record<string, string>

const REASSIGNED = 'reassigned'
/** So many of its accounts are unlike their people that its names tell nothing, and are too many to remember. */
const NAMELESS = 'nameless'
/** Its card is off. ISC's correlations will bring its links back, whoever has its ids by then. */
const AWAY = 'away'
const MOST_FINGERPRINTS = 2000

interface Suspect {
  readonly person: Person
  readonly account: ManagedAccount
  /** An earlier run has reported it. */
  readonly isKnown: boolean
}

/**
 * Call this once every link that needs no scoring is made, and before anyone is refreshed.
 * Gives the accounts that are unlike their person's stored values, and are theirs all the same.
 */
export function* setAsideReassignedAccounts(
  planning: Planning,
  people: readonly Person[],
  removals: readonly Removals[],
): Steps<ManagedAccount[]> {
  const { config, recipe, refusals, notices } = planning
  if (recipe.personAttributes.length === 0) return []

  const suspects: Suspect[] = []
  const accepted: ManagedAccount[] = []
  yield* eachOf('Checking links', people, (person) => examine(planning, person, suspects, accepted))

  for (const ofSource of groupBy(suspects, ({ account }) => account.source).values()) {
    const { account: first } = ofSource[0] as Suspect
    const count = ofSource.filter(({ isKnown }) => !isKnown).length
    const linked = removals[first.source.rank]?.linked ?? Infinity
    const limit = limitOf(config, cardOf(planning, first))
    const isMass = isOverLimit(count, linked, limit)
    const isRefused = isMass && !config.confirmAccountChanges && !config.allowMassRemoval

    if (isRefused) {
      refusals.add(
        `In source "${first.source.name}", ${count} of ${linked} linked accounts now have another person's names, such as ` +
          `"${first.nativeId}". That is over ${describeLimit(limit)}. Its ids or its columns may have shifted. ` +
          'If they are still the same people, turn on confirmAccountChanges for one run.',
      )
    }
    for (const { person, account, isKnown } of ofSource) {
      // Nobody confirms what they have not been shown.
      if (config.confirmAccountChanges && (isKnown || isMass)) {
        person.addHistory(`Confirmed the new names of ${labelOf(account)}`)
        person.isStale = true
        accepted.push(account)
      } else {
        person.reassigned = person.reassigned.concat(account)
        if (!isRefused) notices.error('Reassigned accounts', describeReassignment(person, account))
      }
    }
  }
  return accepted
}

function examine(planning: Planning, person: Person, suspects: Suspect[], accepted: ManagedAccount[]): void {
  const { snapshot, outcomes, likeness, readUpTo } = planning
  const { stored } = person
  if (!stored) return

  const recordOf = (key: string) => textIn(snapshot.state.unlikeAccounts, key)
  const lastSeen = Math.min(readUpTo, stored.modified)
  function isSuspect(account: ManagedAccount, values: Attributes): boolean {
    const record = recordOf(account.key)
    if (record) return record === REASSIGNED || hasChangedHands(record, likeness.fingerprintOf(values))

    const ofSource = recordOf(account.source.id)
    return ofSource ? ofSource === AWAY : account.modified > lastSeen
  }

  for (const account of person.accounts) {
    // A link that this command made is as it is meant to be, unless a correlation only restores it.
    const outcome = outcomes.get(account.key)
    const wasLinkedBefore = isOrigin(person, account) || recordOf(account.source.id) === AWAY
    if (outcome && !(outcome.kind === 'linked' && outcome.how === 'correlated' && wasLinkedBefore)) continue

    const isKnown = recordOf(account.key) === REASSIGNED
    const values = valuesIfUnlike(planning, account, stored.attributes)
    if (!values) person.isStale ||= isKnown
    else if (isSuspect(account, values)) suspects.push({ person, account, isKnown })
    else accepted.push(account)
  }

  // What such an account holds now was never this person's. To them it is simply gone, and takes no values along.
  for (const account of person.departed) {
    const values = valuesIfUnlike(planning, account, stored.attributes)
    if (!values || !isSuspect(account, values)) continue
    person.departed = person.departed.filter((other) => other !== account)
    person.lost = person.lost.concat(account.key)
  }
}

/** What to store, once the plan has made its last link. `accepted` is from `setAsideReassignedAccounts`. */
export function* unlikeAccountsAfter(
  planning: Planning,
  listed: readonly Person[],
  accepted: readonly ManagedAccount[],
): Steps<UnlikeAccounts> {
  if (planning.recipe.personAttributes.length === 0) return {}

  const unlike = new Set(accepted)
  const changed = listed.filter(({ wasRefreshed }) => wasRefreshed)
  yield* eachOf('Checking links', changed, (person) => {
    for (const account of person.accounts) {
      if (valuesIfUnlike(planning, account, person.values)) unlike.add(account)
    }
  })

  const fingerprints = [...groupBy(unlike, ({ source }) => source.id)].flatMap(([sourceId, accounts]) =>
    accounts.length > MOST_FINGERPRINTS
      ? [[sourceId, NAMELESS]]
      : accounts.map((account) => [
          account.key,
          planning.likeness.fingerprintOf(personValuesOf(planning, account)),
        ]),
  )
  const reassigned = listed.flatMap((person) => person.reassigned.map(({ key }) => [key, REASSIGNED]))
  return Object.fromEntries([...ofUnreadSources(planning), ...fingerprints, ...reassigned]) as UnlikeAccounts
}

/** What is known of a source with no enabled card waits for its return. */
function ofUnreadSources({ snapshot, people }: Planning): [string, unknown][] {
  const isUnread = (sourceId: string) => !snapshot.sources.some(({ id }) => id === sourceId)
  const earlier = Object.entries(snapshot.state.unlikeAccounts).filter(([key]) =>
    isUnread(splitKey(key)?.sourceId ?? key),
  )
  const left = new Set(people.all.flatMap(({ lost }) => lost.flatMap((key) => splitKey(key)?.sourceId ?? [])))
  return [...[...left].filter(isUnread).map((sourceId): [string, unknown] => [sourceId, AWAY]), ...earlier]
}

export function describeReassignment(person: Person, account: ManagedAccount): string {
  const ref = accountRefText({ source: account.source.name, accountId: account.nativeId })
  return (
    `${ref} no longer has the names of ${describePerson(person)}, so its id has probably gone to someone else. ` +
    'The person keeps their values, and takes none from it. If it is someone else\'s, unlink it, with "fusion unlink" or a ' +
    'keepApart card. If it is still theirs, turn on confirmAccountChanges for one run, once any others are unlinked.'
  )
}

/** The account's names and date of birth, if they are plainly not those of `others`. */
export function valuesIfUnlike(
  planning: Planning,
  account: ManagedAccount,
  others: Attributes,
): Attributes | undefined {
  const { recipe, likeness } = planning
  const { attributes } = account

  // Nearly every account ends here, which is what keeps a quiet run cheap.
  const naming = recipe.personAttributes.some(({ kind }) => kind === 'givenName') ? 'givenName' : 'fullName'
  const hasSameName = recipe.personAttributes.some(({ attribute, kind, columns }) => {
    const name = kind === naming ? firstValueIn(attributes, columns) : undefined
    return (
      name !== undefined && textOf(name).toLowerCase() === textOf(valueOf(others, attribute)).toLowerCase()
    )
  })
  if (hasSameName) return undefined

  const values = personValuesOf(planning, account)
  return likeness.areTwoPeople(values, others) ? values : undefined
}

function personValuesOf(planning: Planning, account: ManagedAccount): Attributes {
  const { personAttributes, definedNames } = planning.recipe
  const { attributes } = account
  const isDefined = personAttributes.some(({ attribute }) => definedNames.has(attribute))
  const defined = isDefined ? draftOf({ ...planning, notices: new Notices() }, account).values : {}

  return Object.fromEntries(
    personAttributes.map(({ attribute, columns }) => [
      attribute,
      definedNames.has(attribute) ? valueOf(defined, attribute) : firstValueIn(attributes, columns),
    ]),
  )
}
