// The second pass: an account that surely belongs to a person adds its values to theirs, so that their other accounts
// find them too. No account is ever compared with its own values.
import type { Profile } from './profile'
import type { Population, StandIn } from './population'

interface Link<Account> {
  readonly account: Account
  readonly profile: Profile
  readonly row: number
  /** The person's profile with no link. */
  readonly before: Profile
  /** The link to the same person that was made before this one. */
  readonly earlier: Link<Account> | undefined
}

export class ProvisionalLinks<Account> {
  private readonly latestByRow: (Link<Account> | undefined)[]
  private readonly byAccount = new Map<Account, Link<Account>>()

  constructor(private readonly population: Population) {
    this.latestByRow = population.census.profiles.map(() => undefined)
  }

  /** It has no effect until `settle`, so that the order of the accounts does not matter. */
  offer(account: Account, row: number, profile: Profile): void {
    const before = this.population.census.profiles[row]!
    const link = { account, profile, row, before, earlier: this.latestByRow[row] }
    this.latestByRow[row] = link
    this.byAccount.set(account, link)
  }

  settle(): void {
    for (const { row, earlier } of this.byAccount.values()) {
      if (earlier) continue
      this.population.extend(
        row,
        this.linksTo(row).map(({ profile }) => profile),
      )
    }
  }

  accountsOf(row: number): Account[] {
    return this.linksTo(row).map(({ account }) => account)
  }

  /** The person whom they are linked to, as they would be without them. */
  without(accounts: readonly Account[]): StandIn | undefined {
    const own = accounts.map((account) => this.byAccount.get(account)).find(Boolean)
    if (!own) return undefined

    const others = this.linksTo(own.row).filter(({ account }) => !accounts.includes(account))
    const profile = this.population.columns.combine([own.before, ...others.map((link) => link.profile)])
    return { row: own.row, profile }
  }

  private linksTo(row: number): Link<Account>[] {
    const provisional: Link<Account>[] = []
    for (let link = this.latestByRow[row]; link; link = link.earlier) provisional.push(link)
    return provisional.reverse()
  }
}
