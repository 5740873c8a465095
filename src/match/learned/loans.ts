// The second pass: an account that surely belongs to a person lends them its values, so that their other accounts find
// them too. No account is ever compared with its own values.
import type { Profile } from './columns'
import type { Population, StandIn } from './population'

interface Loan<Lender> {
  readonly lender: Lender
  readonly profile: Profile
  readonly row: number
  /** The person's profile with no loan. */
  readonly before: Profile
  /** The loan to the same person that was made before this one. */
  readonly earlier: Loan<Lender> | undefined
}

export class Loans<Lender> {
  private readonly latestByRow = new Map<number, Loan<Lender>>()
  private readonly byLender = new Map<Lender, Loan<Lender>>()

  constructor(private readonly population: Population) {}

  /** It has no effect until `settle`, so that the order of the accounts does not matter. */
  offer(lender: Lender, row: number, profile: Profile): void {
    const before = this.population.census.profiles[row]!
    const loan = { lender, profile, row, before, earlier: this.latestByRow.get(row) }
    this.latestByRow.set(row, loan)
    this.byLender.set(lender, loan)
  }

  settle(): void {
    for (const row of this.latestByRow.keys())
      this.population.extend(
        row,
        this.loansTo(row).map(({ profile }) => profile),
      )
  }

  lendersTo(row: number): Lender[] {
    return this.loansTo(row).map(({ lender }) => lender)
  }

  /** The person whom they lent to, as they would be without that. */
  withoutLoansOf(lenders: readonly Lender[]): StandIn | undefined {
    const own = lenders.map((lender) => this.byLender.get(lender)).find(Boolean)
    if (!own) return undefined

    const others = this.loansTo(own.row).filter(({ lender }) => !lenders.includes(lender))
    const profile = this.population.columns.merge([own.before, ...others.map((loan) => loan.profile)])
    return { row: own.row, profile }
  }

  private loansTo(row: number): Loan<Lender>[] {
    const loans: Loan<Lender>[] = []
    for (let loan = this.latestByRow.get(row); loan; loan = loan.earlier) loans.push(loan)
    return loans.reverse()
  }
}
