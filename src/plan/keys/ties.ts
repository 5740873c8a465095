// Where the keys of new accounts lead: to people, and to each other.
import { KEY_NOUNS } from '../../config/key-cards'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { readList } from '../../model/attributes'
import { type Steps, eachOf } from '../../model/steps'
import { compareText, distinct, groupBy } from '../../values/order'
import { describeFound, managedAccountOf, personOf } from '../directories'
import { valuesIfUnlike } from '../guards/reassigned-accounts'
import { isOpen } from '../matching/candidates'
import { newcomerOf } from '../matching/matcher'
import type { Matcher } from '../matching/pool'
import type { Person } from '../person'
import { type Planning, identityOf, makesPeople } from '../planning'
import { referenceRemovedBy } from '../rebuild'
import { draftOf } from '../refresh/refresh'
import { doubtAbout } from './check'
import { type Hit, findHits } from './hits'
import type { Via } from './key-values'

export interface Lead {
  readonly person: Person
  readonly via: Via
}

export interface Ties {
  /** Accounts that share keys. Some may be ones that a reviewer has just linked. */
  readonly groups: readonly (readonly ManagedAccount[])[]
  /** For each account of a group, a key that it shares: its own, if it has one. */
  readonly shared: ReadonlyMap<ManagedAccount, Via>
  readonly leads: ReadonlyMap<ManagedAccount, readonly Lead[]>
}

/** Call it once answers and correlations are applied. It changes nobody, so the order of the accounts decides nothing. */
export function* followKeys(planning: Planning, matcher: Matcher): Steps<Ties> {
  const { config, accounts, notices } = planning
  const seekers = config.keyRules.length > 0 ? accounts.all.filter((each) => mayBeTied(planning, each)) : []
  const hitsOf = yield* findHits(planning, seekers)

  const groups = new Map<ManagedAccount, ManagedAccount[]>()
  const shared = new Map<ManagedAccount, Via>()
  const leads = yield* leadsToFormerOwners(planning)

  const inOrder = [...hitsOf].sort(([a], [b]) => compareText(a.key, b.key))
  yield* eachOf('Following keys', inOrder, ([account, hits]) => {
    const found = sortHits(planning, account, hits)
    if (found.leads.length > 0) leads.set(account, [...(leads.get(account) ?? []), ...found.leads])

    const obstacle = obstacleTo(planning, matcher, account, found.unsettled)
    if (obstacle && found.leads.length === 0 && isOpen(planning, account))
      notices.warnForNow('Keys that tie nothing', `${labelOf(account)} goes to Match, although ${obstacle}.`)

    for (const { found: entry, via } of obstacle ? [] : found.unsettled) {
      const other = managedAccountOf(planning, entry)!
      if (!shared.has(other)) shared.set(other, via)
      unite(groups, [account, other])
    }
    if (!obstacle && found.unsettled[0]) shared.set(account, found.unsettled[0].via)
  })
  return { groups: distinct(groups.values()), shared, leads }
}

function mayBeTied(planning: Planning, account: ManagedAccount): boolean {
  const outcome = planning.outcomes.get(account.key)
  return isOpen(planning, account) || (outcome?.kind === 'linked' && outcome.how === 'reviewer')
}

/** The first rule that finds a person has the last word. Up to it, the first that finds new accounts ties them. */
function sortHits(planning: Planning, account: ManagedAccount, hits: readonly Hit[]) {
  let unsettled: Hit[] = []

  for (const ofTurn of groupBy(hits, ({ rule }) => rule.turn).values()) {
    if (unsettled.length === 0) unsettled = ofTurn.filter((hit) => isUnsettled(planning, hit))

    const leads = ofTurn.flatMap(({ found, via }): Lead[] => {
      const person = personOf(planning, found)
      const isBarred =
        !person ||
        planning.keptApart.forbids(account, person.identityId) ||
        identityOf(planning, person)?.isProtected
      return isBarred ? [] : [{ person, via }]
    })
    if (leads.length > 0) return { leads, unsettled }
  }
  return { leads: [], unsettled }
}

function isUnsettled(planning: Planning, { found }: Hit): boolean {
  const other = managedAccountOf(planning, found)
  return !personOf(planning, found) || (other !== undefined && mayBeTied(planning, other))
}

/** An account is tied to all of its hits, or to none. */
function obstacleTo(
  planning: Planning,
  matcher: Matcher,
  account: ManagedAccount,
  hits: readonly Hit[],
): string | undefined {
  if (hits.length === 0) return undefined
  const newcomer = newcomerOf(planning, account)

  for (const { found, via } of hits) {
    const other = managedAccountOf(planning, found)
    const shares = `${describeFound(found)} has its ${KEY_NOUNS[via.kind]} (${via.text})`
    if (!other || !mayBeTied(planning, other))
      return `${shares}: no Fusion account holds that, and none can take it`

    const person = draftOf(planning, other)
    const doubt = doubtAbout(planning, newcomer.draft, { person, ...matcher.compare(newcomer, person) })
    if (doubt) return `${shares}: ${doubt}`
  }
  return undefined
}

function unite(groups: Map<ManagedAccount, ManagedAccount[]>, pair: readonly ManagedAccount[]): void {
  const [larger = [], smaller = []] = distinct(pair.map((each) => groups.get(each) ?? [each])).sort(
    (a, b) => b.length - a.length,
  )
  for (const account of smaller) larger.push(account)
  for (const account of [...pair, ...smaller]) groups.set(account, larger)
}

// An account that a run missed comes back with its id, and with nothing else that says whose it was.

const VIA = { kind: 'returned', text: 'it was theirs until its source stopped listing it' } as const

/**
 * Only for the accounts that would otherwise make a person. The ids of a directory are logins, which are often given
 * out again, and Match loses nothing by judging those afresh.
 */
function* leadsToFormerOwners(planning: Planning): Steps<Map<ManagedAccount, Lead[]>> {
  const { accounts, people, keptTogether } = planning
  const open = new Set(accounts.all.filter((each) => isOpen(planning, each) && makesPeople(planning, each)))
  const leads = new Map<ManagedAccount, Lead[]>()

  yield* eachOf('Following keys', open.size > 0 ? people.all : [], (person) => {
    for (const reference of formerReferencesOf(person)) {
      const account = accounts.find(reference)
      if (!account || !open.has(account) || valuesIfUnlike(planning, account, person.values)) continue

      const survivor =
        people.isFolded(person) && people.ofIdentity(keptTogether.survivorOf(person.identityId))
      leads.set(account, [...(leads.get(account) ?? []), { person: survivor || person, via: VIA }])
    }
  })
  return leads
}

/** The history tells of the others, for as long as it has the line. */
function formerReferencesOf({ stored, originAccount, accounts, departed }: Person): string[] {
  if (!stored || departed.length > 0) return []

  const history = readList(stored.attributes.history)
  // An account that was taken from them since is not theirs to get back.
  const sinceLastUnlink = history.slice(
    history.map((line) => line.includes('] Unlinked ')).lastIndexOf(true) + 1,
  )
  const removed = sinceLastUnlink.flatMap((line) => referenceRemovedBy(line) ?? [])
  return originAccount && !accounts.some(({ key }) => key === originAccount)
    ? [originAccount, ...removed]
    : removed
}
