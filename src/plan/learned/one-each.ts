// In most sources a person has one account. Someone who surely has theirs is then an unlikely owner of another.
import type { ProvisionalLinks } from '../../match/learned/provisional-links'
import type { ManagedAccount } from '../../model/accounts'
import { groupBy } from '../../values/order'
import type { Roster } from './roster'

const FEWEST_PEOPLE = 50
/** A rehire, or a row that was entered twice, must still be found by good evidence. */
const LEAST_SHARE = 0.02
const MOST_SHARE = 0.05

export class OneEach {
  /** By source: the share of its people who have a second account, where that is rare. */
  private readonly shares = new Map<string, number>()

  constructor(
    private readonly known: Roster,
    private readonly provisional: ProvisionalLinks<ManagedAccount>,
  ) {
    const tallies = new Map<string, { people: number; withSeveral: number }>()
    for (let row = 0; row < known.population.census.profiles.length; row++) {
      for (const [id, { length }] of groupBy(this.accountsOf(row), ({ source }) => source.id)) {
        const { people = 0, withSeveral = 0 } = tallies.get(id) ?? {}
        tallies.set(id, { people: people + 1, withSeveral: withSeveral + Number(length > 1) })
      }
    }
    for (const [id, { people, withSeveral }] of tallies) {
      if (people >= FEWEST_PEOPLE && withSeveral / people <= MOST_SHARE)
        this.shares.set(id, Math.max(LEAST_SHARE, withSeveral / people))
    }
  }

  /** `own` are the accounts that are settled together with this one. */
  priorFor(
    { source }: ManagedAccount,
    own: readonly ManagedAccount[],
  ): ((row: number) => number) | undefined {
    const share = this.shares.get(source.id)
    const isRival = (other: ManagedAccount) => other.source.id === source.id && !own.includes(other)
    return share === undefined
      ? undefined
      : (row) => (row >= 0 && this.accountsOf(row).some(isRival) ? share : 1)
  }

  /** One that has ended may be the same person's earlier one. */
  private accountsOf(row: number): ManagedAccount[] {
    const all = [...(this.known.personIn(row)?.accounts ?? []), ...this.provisional.accountsOf(row)]
    return all.filter(({ isActive, disabled }) => isActive !== false && !disabled)
  }
}
