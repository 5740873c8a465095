// People who can be searched for an account.
import { BlockingIndex } from './blocking-index'
import { BlockingKeys } from './blocking-keys'
import { Census } from './census'
import { type Columns, levelOf } from './columns'
import type { Column, Profile } from './profile'
import { MISSING } from './dictionary'
import { type Pair, type Sought, comparePair } from './pair'
import { type Rates, shareOf } from './rates'

/** Another profile for the person in that row. */
export interface StandIn {
  readonly row: number
  readonly profile: Profile
}

export interface Lookup extends Sought {
  readonly isAllowed?: (row: number) => boolean
  /** How much less likely that person is to own the account than anyone else, before any value is compared. */
  readonly priorOf?: ((row: number) => number) | undefined
  /** Leaves out what the account itself gave that person. */
  readonly without?: StandIn | undefined
  /** Someone to compare in any case. The row need not exist. */
  readonly including?: StandIn
  /** How many to give at least, however unlikely they are. */
  readonly atLeast?: number
}

/** The index proposes this many, a quick score picks from them, and only those picked are compared in full. */
const PROPOSED = { least: 3, most: 16 }
/** Once someone fits better than a stranger would, one who shares less than this of what the first one shares is passed over. */
const SHARE_OF_FIRST = 0.25
/** One who is this many times less likely than the best explanation cannot change the outcome. */
const NEGLIGIBLE = 1000

export class Population {
  readonly census: Census
  /** Nobody can be found in it. */
  isEmpty = true
  private index = new BlockingIndex()
  private readonly keys: BlockingKeys

  /** `others` count towards what is common, but are never found. They take the first rows. */
  constructor(
    readonly columns: Columns,
    others?: { readonly census: Census; readonly mostPeople: number },
  ) {
    this.census = others ? others.census.toGrowTo(others.mostPeople) : new Census(columns)
    this.keys = new BlockingKeys(columns)
  }

  add(profile: Profile): number {
    const row = this.census.add(profile)
    this.isEmpty = false
    this.index.add(row, this.keys.keysOf(profile))
    return row
  }

  /** Lets a person hold more values. */
  extend(row: number, more: readonly Profile[]): void {
    const before = this.census.profiles[row]!
    const after = this.columns.combine([before, ...more])
    if (after.length === before.length && after.every((id, at) => id === before[at])) return

    this.index.add(row, this.keys.keysOf(after))
    this.census.extend(row, after)
  }

  /** Nobody is proposed from then on. */
  forgetIndex(): void {
    this.index = new BlockingIndex()
  }

  profileFor({ without, including }: Lookup, row: number): Profile {
    if (row === including?.row) return including.profile
    return row === without?.row ? without.profile : this.census.profiles[row]!
  }

  /** The account beside each person who may be its owner, and how many were looked at. */
  pairsFor(lookup: Lookup, rates: Rates): { pairs: Pair[]; comparisons: number } {
    const { census } = this
    const { including, atLeast = 0 } = lookup
    census.measure()

    const { rows, ratios } = this.propose(lookup, rates)
    const least = Math.max(census.size, ...ratios) / NEGLIGIBLE

    // Mostly one is left, and sorting them all would take longer than comparing that one.
    const places = rows.map((_, at) => at).filter((at) => atLeast > 0 || ratios[at]! >= least)
    if (places.length > 1) places.sort((a, b) => ratios[b]! - ratios[a]! || rows[a]! - rows[b]!)

    const pairs = places
      .filter((at, place) => place < atLeast || ratios[at]! >= least)
      .map((at) => comparePair(census, lookup, rows[at]!, this.profileFor(lookup, rows[at]!)))
    if (including) pairs.push(comparePair(census, lookup, including.row, including.profile))
    return { pairs, comparisons: rows.length }
  }

  private propose(lookup: Lookup, rates: Rates): { rows: number[]; ratios: number[] } {
    const { account, isAllowed, including, atLeast = 0 } = lookup
    const rows: number[] = []
    const ratios: number[] = []
    let least = 0
    let hasFit = false

    this.index.visitRowsLike(this.keys.keysOf(account), PROPOSED.most, (row, weight) => {
      if (hasFit && weight < least && rows.length >= Math.max(PROPOSED.least, atLeast)) return false
      if (row === including?.row || isAllowed?.(row) === false) return true

      const ratio = this.roughRatio(account, this.profileFor(lookup, row), rates)
      ratios.push(ratio)
      if (rows.push(row) === 1) least = SHARE_OF_FIRST * weight
      hasFit ||= ratio >= this.census.size
      return true
    })
    return { rows, ratios }
  }

  private roughRatio(account: Profile, person: Profile, rates: Rates): number {
    const { all, given, family } = this.columns
    let names = 1
    let rest = 1

    for (const column of all) {
      const ratio = this.roughRatioIn(column, account, column.at, person, rates)
      if (column === given || column === family) names *= ratio
      else rest *= ratio
    }
    if (!given || !family) return names * rest

    const crossed =
      this.roughRatioIn(given, account, family.at, person, rates) *
      this.roughRatioIn(family, account, given.at, person, rates)
    return (names + rates.swapped * crossed) * rest
  }

  /** The best over all their values. `from` is the place of the account's. */
  private roughRatioIn(
    column: Column,
    account: Profile,
    from: number,
    person: Profile,
    rates: Rates,
  ): number {
    const { width } = this.columns
    const shares = rates.m[column.at]
    const frequencies = this.census.frequencies[column.at]!
    let best = 0

    for (let ours = from; shares && ours < account.length && account[ours] !== MISSING; ours += width) {
      for (let theirs = column.at; theirs < person.length && person[theirs] !== MISSING; theirs += width) {
        const level = levelOf(column, account[ours]!, person[theirs]!)
        best = Math.max(best, shareOf(shares, level)! / frequencies.roughChance(level, person[theirs]!))
      }
    }
    return best || 1
  }
}
