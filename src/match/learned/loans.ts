// The second pass: an account that surely belongs to a person lends them its values, so that their other accounts find
// them too. No account is ever compared with its own values.
import type { Profile } from './columns'
import type { Population, StandIn } from './population'

interface Borrower<Lender> {
  readonly before: Profile
  readonly lent: Map<Lender, Profile>
}

export class Loans<Lender> {
  private readonly byRow = new Map<number, Borrower<Lender>>()
  private readonly rowOf = new Map<Lender, number>()

  constructor(private readonly population: Population) {}

  /** It has no effect until `settle`, so that the order of the accounts does not matter. */
  offer(lender: Lender, row: number, profile: Profile): void {
    const borrower = this.byRow.get(row) ?? { before: this.population.census.profiles[row]!, lent: new Map() }
    borrower.lent.set(lender, profile)
    this.byRow.set(row, borrower)
    this.rowOf.set(lender, row)
  }

  settle(): void {
    for (const [row, { lent }] of this.byRow) this.population.extend(row, [...lent.values()])
  }

  lendersTo(row: number): Lender[] {
    return [...(this.byRow.get(row)?.lent.keys() ?? [])]
  }

  /** The person whom it lent to, as they would be without it. */
  withoutLoanOf(lender: Lender): StandIn | undefined {
    const row = this.rowOf.get(lender)
    if (row === undefined) return undefined

    const { before, lent } = this.byRow.get(row)!
    const others = [...lent].filter(([each]) => each !== lender).map(([, profile]) => profile)
    return { row, profile: this.population.columns.merge([before, ...others]) }
  }
}
