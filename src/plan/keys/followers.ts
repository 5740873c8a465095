// An account that came to a person only by the key of another goes when that other turns out to be a stranger's.
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { readList, valueOf } from '../../model/attributes'
import type { Person } from '../person'
import { type Planning, cardOf } from '../planning'
import { isOrigin, unlink } from '../rebuild'
import { draftOf } from '../refresh/refresh'
import { type Via, keyLinkLine, keyReader, keysIn, viaOf } from './key-values'

export interface Freed {
  readonly account: ManagedAccount
  /** Whose it was. */
  readonly person: Person
}

/** Call this once stored links are restored. Gives the accounts that are to be settled afresh. */
export function freeFollowers(planning: Planning): Freed[] {
  const { config, people, accounts, keptApart } = planning
  if (config.keyRules.length === 0) return []

  return people.all.flatMap((person) => {
    // A command about one account may have stored the person without the stranger already.
    const barred = keptApart.accountsBarredFrom(person.identityId).flatMap((key) => accounts.find(key) ?? [])
    if (person.departed.length + barred.length === 0) return []

    return followersOf(planning, person, [...person.departed, ...barred]).map((account) => {
      people.release(account, person)
      unlink(person, account)
      if (account.identityId) accounts.replace(keptApart.withoutCorrelation(account))
      return { account, person }
    })
  })
}

function followersOf(
  planning: Planning,
  person: Person,
  strangers: readonly ManagedAccount[],
): ManagedAccount[] {
  const mayGo = person.accounts.filter(
    (account) => !isOrigin(person, account) && !isPinned(planning, account),
  )
  const going = new Set(strangers)
  for (const leader of going) {
    for (const account of mayGo) if (cameThrough(planning, person, account, leader)) going.add(account)
  }

  // One that shares a key with an account that stays has another way to the person.
  const staying = new Set(person.accounts.filter((account) => !going.has(account)))
  for (const anchor of staying) {
    for (const account of mayGo) {
      if (keysFrom(planning, account, anchor).length + keysFrom(planning, anchor, account).length > 0)
        staying.add(account)
    }
  }
  return person.accounts.filter((account) => !staying.has(account))
}

/** Where we never correlate, someone else has, and that stands. */
function isPinned(planning: Planning, account: ManagedAccount): boolean {
  return account.identityId !== undefined && cardOf(planning, account).correlationMode === 'none'
}

/** Nothing but the history tells how a link was made. Once that has forgotten, the direction of the key does. */
function cameThrough(
  planning: Planning,
  person: Person,
  account: ManagedAccount,
  leader: ManagedAccount,
): boolean {
  // The leader's id has gone to someone else since. When it was followed, it was the person's.
  const [ours, theirs] = [account, leader].map((each) => draftOf(planning, each).values)
  if (planning.likeness.areTwoPeople(ours!, theirs!)) return false

  const own = keysFrom(planning, account, leader)
  const history = readList(person.stored?.attributes.history)
  const line = history.filter((each) => each.includes(` ${labelOf(account)}`)).at(-1)

  if (line === undefined) return own.length > 0 && person.departed.length > 0
  return [...own, ...keysFrom(planning, leader, account)].some((via) =>
    line.endsWith(keyLinkLine(account, via)),
  )
}

function keysFrom(planning: Planning, seeker: ManagedAccount, holder: ManagedAccount): Via[] {
  return planning.config.keyRules.flatMap((rule) => {
    const keys = keyReader(planning, rule)(seeker)
    return rule.searched
      .filter(({ source }) => source === holder.source.name)
      .filter(({ attribute }) =>
        keysIn(valueOf(holder.attributes, attribute)).some((key) => keys.includes(key)),
      )
      .map((reference) => viaOf(rule, reference))
  })
}
