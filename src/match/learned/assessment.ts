// Says how likely each candidate is to be the account's owner, and what stands against a link.
import type { Finding } from './discounts'
import { type Guard, guardOn, isOnlyTheFamilyName } from './guards'
import { type Weighed, findingsOf, weigh } from './odds'
import type { Pair } from './pair'
import type { Lookup, Population } from './population'
import type { Rates } from './rates'

const SHARE_WITH_A_DOUBLE = 0.1
/** Under the default threshold for a review. With nothing else in common, a reviewer could only guess. */
const MOST_FOR_A_FAMILY_NAME = 0.2

export class Assessed {
  readonly pair: Pair
  readonly logOdds: number
  readonly relatives: Weighed['relatives']
  readonly findings: readonly Finding[]
  readonly probability: number

  constructor(
    private readonly population: Population,
    private readonly lookup: Lookup,
    weighed: Weighed,
    private readonly rates: Rates,
  ) {
    this.pair = weighed.pair
    this.logOdds = weighed.logOdds
    this.relatives = weighed.relatives
    this.findings = findingsOf(weighed)
    this.probability = isOnlyTheFamilyName(population.census, lookup.account, this.findings, rates)
      ? Math.min(weighed.probability, MOST_FOR_A_FAMILY_NAME)
      : weighed.probability
  }

  /** Most candidates are too unlikely for anyone to ask. */
  findGuard(): Guard | undefined {
    const { population, lookup, findings, logOdds } = this
    const person = population.profileFor(lookup, this.pair.row)
    const guarded = {
      account: lookup.account,
      person,
      findings,
      logOdds,
      isCounted: Boolean(lookup.isPerson),
    }
    return guardOn(population.census, guarded, this.rates)
  }
}

export interface Assessment {
  /** The likeliest first. */
  readonly candidates: readonly Assessed[]
  readonly comparisons: number
}

export function assess(population: Population, lookup: Lookup, rates: Rates): Assessment {
  const { census } = population
  const { pairs, comparisons } = population.pairsFor(lookup, rates)

  // An account has one owner, for whom the candidates compete. A person can exist three times.
  const all = lookup.isPerson
    ? pairs.flatMap((pair) => weigh(census, [pair], { ...rates, belonging: SHARE_WITH_A_DOUBLE }))
    : weigh(census, pairs, rates, lookup.priorOf)

  const candidates = all.map((weighed) => new Assessed(population, lookup, weighed, rates))
  if (candidates.length > 1) candidates.sort((a, b) => b.probability - a.probability)
  return { candidates, comparisons }
}
