// A person keeps the username that they have: none is issued while an account that may be theirs holds one.
import type { Counter } from '../../define/sequence'
import type { IssuedValue, UniqueAttribute } from '../../define/unique-attribute'
import type { Scope } from '../../expression/scope'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { Notices } from '../../model/notices'
import type { Steps } from '../../model/steps'
import { candidatesOn } from '../../review/answer'
import { distinct, inChunks } from '../../values/order'
import { DRAFTS_AT_ONCE, newcomerOf } from '../matching/matcher'
import type { Matcher } from '../matching/pool'
import { type Person, describePerson } from '../person'
import type { Planning } from '../planning'
import { refresh, templateScope } from '../refresh/refresh'
import type { AccountReview } from '../reviews/open-reviews'

/** A unique value that is not issued yet. */
export interface WaitingValue {
  readonly person: Person
  readonly attribute: string
  /** The account that a review could link to the person. */
  readonly account: ManagedAccount
  /** A whole sentence. */
  readonly reason: string
}

/** What is known of the links that are still to be decided. A command about one account matches nobody. */
export interface Undecided {
  readonly reviews: readonly AccountReview[]
  readonly matcher?: Matcher
}

/** The accounts that may yet be linked to each person, of those that hold a unique value. */
export type Prospects = ReadonlyMap<Person, readonly ManagedAccount[]>

export function* findProspects(
  planning: Planning,
  wanting: readonly Person[],
  uniques: readonly UniqueAttribute[],
  { reviews, matcher }: Undecided,
): Steps<Prospects> {
  const prospects = new Map<Person, ManagedAccount[]>()
  const holdsValue = (account: ManagedAccount) =>
    uniques.some(({ taken }) => taken.keysElsewhere(account).length > 0)
  const note = (account: ManagedAccount, person: Person | undefined) => {
    const known = (person && prospects.get(person)) ?? []
    if (person && !known.includes(account)) prospects.set(person, [...known, account])
  }

  for (const { account, decision, open } of reviews.filter((review) => holdsValue(review.account))) {
    const offered = decision ? [decision.linkTo] : open.flatMap(({ instance }) => candidatesOn(instance))
    for (const identityId of offered) note(account, planning.people.ofIdentity(identityId))
  }

  const unsettled = planning.accounts.all.filter(
    (account) => isUnsettled(planning, account) && holdsValue(account),
  )
  if (!matcher || unsettled.length === 0) return prospects

  // Match has not compared them all: a person with no identity yet is nobody's candidate until a later run.
  const pool = matcher.emptyPool()
  for (const person of wanting) pool.add(person)

  const chains = new Map(unsettled.map((account) => [account, withThoseItWaitsFor(planning, account)]))
  const fitting = new Map<ManagedAccount, Person[]>()
  for (const batch of inChunks(distinct([...chains.values()].flat()), DRAFTS_AT_ONCE)) {
    const found = yield* pool.search(batch.map((account) => newcomerOf(planning, account)))
    for (const [at, account] of batch.entries()) {
      const named = planning.outcomes.get(account.key)?.prospects ?? []
      fitting.set(account, [...named, ...(found[at]?.candidates ?? []).map(({ person }) => person)])
    }
  }
  for (const [account, chain] of chains) {
    for (const person of chain.flatMap((each) => fitting.get(each) ?? [])) note(account, person)
  }
  return prospects
}

/** A record that matched nobody goes to Match again in each run. What a reviewer has turned down has no analysis. */
function isUnsettled({ outcomes }: Planning, { key }: ManagedAccount): boolean {
  const outcome = outcomes.get(key)
  if (!outcome || outcome.kind === 'linked' || outcome.kind === 'created') return false
  return outcome.kind !== 'unmatched' || (outcome.how === 'record' && outcome.analysis !== undefined)
}

/** It may follow any of them, to whomever that one goes. */
function withThoseItWaitsFor({ outcomes, people }: Planning, account: ManagedAccount): ManagedAccount[] {
  const chain = new Set([account])
  for (const { key } of chain) {
    const theirs = (outcomes.get(key)?.prospects ?? []).flatMap(({ accounts }) => accounts)
    for (const other of theirs) if (!people.ownerOf(other)) chain.add(other)
  }
  return [...chain]
}

interface Situation {
  readonly prospects: readonly ManagedAccount[]
  readonly scope: Scope
  /** The person's values that wait already. */
  readonly earlier: readonly WaitingValue[]
}

/** Says why the person's value must wait, if it must. */
export function reasonToWait(
  planning: Planning,
  person: Person,
  unique: UniqueAttribute,
  { prospects, scope, earlier }: Situation,
): WaitingValue | undefined {
  const { name: attribute, expressions } = unique.definition
  if (prospects.length === 0 || planning.recipe.neededAtOnce.has(attribute)) return undefined
  const waits = (account: ManagedAccount, why: string) => {
    const reason = `${describePerson(person)} gets no "${attribute}" yet: ${why}.`
    return { person, attribute, account, reason }
  }

  const input = earlier.find((each) => expressions.some(({ reads }) => reads.has(each.attribute)))
  if (input) return waits(input.account, `it is made from "${input.attribute}", which waits`)

  const holders = prospects.filter((each) => unique.taken.keysElsewhere(each).length > 0)
  if (holders.length === 0 || unique.ownCandidate(person, scope) !== undefined) return undefined

  for (const account of holders) {
    const value =
      unique.wouldKeep(account, prospects, person, scope) ??
      unique.wouldKeep(account, prospects, person, scopeIfLinked(planning, person, account, attribute, scope))
    if (value !== undefined)
      return waits(
        account,
        `${labelOf(account)} has "${value}", and a review may yet link that account to them`,
      )
  }
  return undefined
}

/** The account's own values may be what Map or a pattern takes. Other unique values are as they stand. */
function scopeIfLinked(
  planning: Planning,
  person: Person,
  account: ManagedAccount,
  attribute: string,
  scope: Scope,
): Scope {
  const linked = person.withAccount(account)
  refresh({ ...planning, notices: new Notices() }, linked)

  const ofLinked = templateScope(planning, linked, linked.values)
  return (name) =>
    name !== attribute && planning.recipe.identifiers.has(name) ? scope(name) : ofLinked(name)
}

export interface Issued {
  /** New people who cannot be stored safely, each with the reason. The next run tries again. */
  readonly withheld: ReadonlyMap<Person, string>
  readonly counters: Readonly<Record<string, Counter>>
  /** The values that were issued, by unique attribute. */
  readonly issued: ReadonlyMap<string, readonly IssuedValue[]>
  readonly waitingValues: readonly WaitingValue[]
}
