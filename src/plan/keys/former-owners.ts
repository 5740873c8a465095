// An account that a run missed comes back with its id, and with nothing else that says whose it was.

import { readList } from '../../model/attributes'
import type { ManagedAccount } from '../../model/accounts'
import { type Steps, eachOf } from '../../model/steps'
import { valuesIfUnlike } from '../guards/reassigned-accounts'
import { isOpen } from '../matching/candidates'
import type { Person } from '../person'
import { type Planning, makesPeople } from '../planning'
import { referenceRemovedBy } from '../rebuild'
import type { Lead } from './ties'

const VIA = { kind: 'returned', text: 'it was theirs until its source stopped listing it' } as const

/**
 * Only for the accounts that would otherwise make a person. The ids of a directory are logins, which are often given
 * out again, and Match loses nothing by judging those afresh.
 */
export function* leadsToFormerOwners(planning: Planning): Steps<Map<ManagedAccount, Lead[]>> {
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
