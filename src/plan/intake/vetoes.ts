// The contradictions that stop any automatic link, however it would be made. A missing value is none.
import { comparisonKey } from '../../define/comparison-key'
import type { ManagedAccount } from '../../model/accounts'
import { groupBy } from '../../values/order'
import { lazily } from '../../values/remember'
import { keyReader } from '../keys/key-values'
import { type Person, ownAccountsOf } from '../person'
import { type Planning, makesPeople } from '../planning'
import { draftOf } from '../refresh/refresh'

/** A source in which this many people have several active accounts lists jobs or records: its ids tell nobody apart. */
const SEVERAL_ARE_USUAL = { people: 10, share: 0.2 }

const BIRTH_DATES = 'the dates of birth differ'

/** Each veto completes "It was not linked, because". */
export class Vetoes {
  private readonly sourcesOfRecords = lazily(() => sourcesWithSeveralEach(this.planning))

  constructor(private readonly planning: Planning) {}

  /** `draft` has all of a case's accounts and values. */
  against(draft: Person, person: Person, by: 'key' | 'match'): string | undefined {
    if (this.wereBornApart(draft, person, by)) return BIRTH_DATES

    // A second login that carries the person's number is theirs.
    const telling = draft.accounts.filter((each) => by === 'match' || makesPeople(this.planning, each))
    return this.twoInOneSource(telling, ownAccountsOf(person))
  }

  /** Of new accounts that share keys. */
  among(accounts: readonly ManagedAccount[]): string | undefined {
    const { planning } = this
    const values = accounts.map((account) => draftOf(planning, account).values)
    const dated = values.filter((each) => planning.likeness.hasBirthDate(each))
    if (dated.some((a, at) => dated.slice(0, at).some((b) => planning.likeness.haveUnlikeBirthDates(a, b))))
      return BIRTH_DATES

    const authoritative = accounts.filter((each) => makesPeople(planning, each))
    return this.twoInOneSource(authoritative, authoritative)
  }

  private wereBornApart({ values }: Person, person: Person, by: 'key' | 'match'): boolean {
    const { planning } = this
    const { likeness, config } = planning
    if (!likeness.hasBirthDate(values)) return false

    const ofRecord = ownAccountsOf(person)
      .filter((account) => makesPeople(planning, account))
      .map((account) => draftOf(planning, account).values)
    // A leaver or a baseline has only their own values. Those are less sure, and the learned model has weighed them.
    const isWeighed = by === 'match' && config.matchModel === 'learned'
    const theirs = ofRecord.length > 0 || isWeighed ? ofRecord : [person.values]
    return theirs.some((each) => likeness.haveUnlikeBirthDates(values, each))
  }

  private twoInOneSource(
    ours: readonly ManagedAccount[],
    theirs: readonly ManagedAccount[],
  ): string | undefined {
    const areTwo = (a: ManagedAccount, b: ManagedAccount) =>
      a !== b &&
      a.source.id === b.source.id &&
      isActive(a) &&
      isActive(b) &&
      !this.refersTo(a, b) &&
      !this.refersTo(b, a) &&
      !this.sourcesOfRecords().has(a.source.id)

    const second = ours.find((a) => theirs.some((b) => areTwo(a, b)))
    return second && `one person would have two active accounts in "${second.source.name}"`
  }

  /** As a rehire's row does that has their previous number. */
  private refersTo(account: ManagedAccount, { nativeId }: ManagedAccount): boolean {
    const { planning } = this
    return planning.config.keyRules.some((rule) =>
      keyReader(planning, rule)(account).includes(comparisonKey(nativeId)),
    )
  }
}

function isActive({ isActive, disabled }: ManagedAccount): boolean {
  return isActive !== false && !disabled
}

function sourcesWithSeveralEach({ people }: Planning): Set<string> {
  const accountsBySource = people.all.flatMap(({ accounts }) => [
    ...groupBy(accounts.filter(isActive), ({ source }) => source.id),
  ])
  const usual = [...groupBy(accountsBySource, ([sourceId]) => sourceId)].filter(([, holders]) => {
    const several = holders.filter(([, accounts]) => accounts.length > 1).length
    return several >= Math.max(SEVERAL_ARE_USUAL.people, SEVERAL_ARE_USUAL.share * holders.length)
  })
  return new Set(usual.map(([sourceId]) => sourceId))
}
