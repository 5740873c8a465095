import type { ManagedAccount } from '../model/accounts'
import type { IdentityId, ManagedKey } from '../model/ids'
import type { Person } from './person'

/** Everyone in the plan. It sees to it that a managed account has one owner at most. */
export class People {
  readonly all: Person[] = []
  private readonly byIdentity = new Map<IdentityId, Person>()
  private readonly byAccount = new Map<ManagedKey, Person>()

  add(person: Person): void {
    this.all.push(person)
    if (person.identityId) this.standFor(person.identityId, person)
    for (const account of person.accounts) this.claim(account, person)
  }

  /** From now on, accounts that ISC correlates to this identity go to this person. The first to ask stays. */
  standFor(identityId: IdentityId, person: Person): void {
    if (!this.byIdentity.has(identityId)) this.byIdentity.set(identityId, person)
  }

  ofIdentity(identityId: IdentityId | undefined): Person | undefined {
    return identityId && this.byIdentity.get(identityId)
  }

  ownerOf(account: ManagedAccount): Person | undefined {
    return this.byAccount.get(account.key)
  }

  /** Restores a link that was stored. */
  keep(account: ManagedAccount, person: Person): void {
    this.claim(account, person)
    person.accounts = person.accounts.concat(account)
  }

  /** Makes a new link. */
  link(account: ManagedAccount, person: Person, historyLine: string): void {
    this.keep(account, person)
    person.addHistory(historyLine)
    person.isStale = true
  }

  private claim(account: ManagedAccount, person: Person): void {
    if (this.byAccount.has(account.key)) throw new Error(`${account.key} would be linked twice`)
    this.byAccount.set(account.key, person)
  }
}
