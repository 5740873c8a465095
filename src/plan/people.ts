import type { ManagedAccount } from '../model/accounts'
import type { IdentityId, ManagedKey } from '../model/ids'
import type { Person } from './person'

const NO_ACCOUNTS: readonly ManagedAccount[] = []

/** Everyone in the plan. It sees to it that a managed account has one owner at most. */
export class People {
  readonly all: Person[] = []
  private readonly byIdentity = new Map<IdentityId, Person>()
  private readonly byAccount = new Map<ManagedKey, Person>()
  private readonly folded = new Set<Person>()
  /** The accounts that each folded person has given to the survivor, in this run or an earlier one. */
  private readonly handedOver = new Map<Person, readonly ManagedAccount[]>()
  /** Those who have gained an account since the checkpoint, as they were then. */
  private earlier: Map<Person, Person> | undefined
  /** In what a checkpoint has made again: who stands for those. */
  private copies: ReadonlyMap<Person, Person> | undefined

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
    if (this.earlier?.has(person) === false) this.earlier.set(person, person.copy())
    this.keep(account, person)
    person.addHistory(historyLine)
    person.isStale = true
  }

  /** Undoes a link that was restored. */
  release(account: ManagedAccount, person: Person): void {
    this.byAccount.delete(account.key)
    person.accounts = person.accounts.filter((each) => each !== account)
  }

  /** Gives a function that makes everyone again as they are now, whatever links and people come later. */
  checkpoint(): () => People {
    const earlier = (this.earlier = new Map<Person, Person>())
    const { length } = this.all

    return () => {
      const people = new People()
      people.copies = earlier
      const asThen = new Map(this.all.slice(0, length).map((each) => [each, earlier.get(each) ?? each]))
      for (const [identityId, person] of this.byIdentity) {
        const then = asThen.get(person)
        if (then) people.standFor(identityId, then)
      }
      for (const [person, then] of asThen) {
        people.add(then)
        if (this.isFolded(person)) people.folded.add(then)
      }
      return people
    }
  }

  /** In what a checkpoint has made again: the person as they were then. */
  copyOf(person: Person): Person {
    return this.copies?.get(person) ?? person
  }

  /** Like `standFor`, but whoever stood for the identity gives way. */
  redirect(identityId: IdentityId, person: Person): void {
    this.byIdentity.set(identityId, person)
  }

  /** Moves the person's accounts to the survivor, and gives them. */
  fold(person: Person, survivor: Person): readonly ManagedAccount[] {
    const moved = person.accounts
    for (const { key } of moved) this.byAccount.set(key, survivor)
    person.accounts = []
    survivor.accounts = survivor.accounts.concat(moved)
    survivor.isStale ||= moved.length > 0

    this.folded.add(person)
    this.handOver(person, moved)
    return moved
  }

  /** Such a person is only waiting to be left out: no candidate, no reviewer, and due no new value. */
  isFolded(person: Person): boolean {
    return this.folded.has(person)
  }

  handOver(person: Person, accounts: readonly ManagedAccount[]): void {
    this.handedOver.set(person, this.handedOverBy(person).concat(accounts))
  }

  handedOverBy(person: Person): readonly ManagedAccount[] {
    return this.handedOver.get(person) ?? NO_ACCOUNTS
  }

  private claim(account: ManagedAccount, person: Person): void {
    if (this.byAccount.has(account.key)) throw new Error(`${account.key} would be linked twice`)
    this.byAccount.set(account.key, person)
  }
}
