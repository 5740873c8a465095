// Says how likely each candidate is to be the account's owner, and what stands against a link.
import type { Finding } from './discounts'
import { type Guard, guardOn, isOnlyTheFamilyName } from './guards'
import { type Weighed, findingsOf, weigh } from './odds'
import type { Lookup, Population } from './population'
import type { Rates } from './rates'

export interface Assessed extends Weighed {
  readonly findings: readonly Finding[]
  readonly guard: Guard | undefined
}

export interface Assessment {
  /** The likeliest first. */
  readonly candidates: readonly Assessed[]
  readonly comparisons: number
}

const SHARE_WITH_A_DOUBLE = 0.1
/** Under the default threshold for a review. With nothing else in common, a reviewer could only guess. */
const MOST_FOR_A_FAMILY_NAME = 0.2

export function assess(population: Population, lookup: Lookup, rates: Rates): Assessment {
  const { census } = population
  const { pairs, comparisons } = population.pairsFor(lookup, rates)

  // An account has one owner, for whom the candidates compete. A person can exist three times.
  const all = lookup.isPerson
    ? pairs.flatMap((pair) => weigh(census, [pair], { ...rates, belonging: SHARE_WITH_A_DOUBLE }))
    : weigh(census, pairs, rates, lookup.priorOf)

  const candidates = all.map((weighed) => {
    const findings = findingsOf(weighed)
    const person = population.profileFor(lookup, weighed.pair.row)
    const guarded = {
      account: lookup.account,
      person,
      findings,
      logOdds: weighed.logOdds,
      isCounted: Boolean(lookup.isPerson),
    }
    const probability = isOnlyTheFamilyName(census, lookup.account, findings, rates)
      ? Math.min(weighed.probability, MOST_FOR_A_FAMILY_NAME)
      : weighed.probability
    const { pair, logOdds, swapped, relatives } = weighed
    return {
      pair,
      logOdds,
      probability,
      swapped,
      relatives,
      findings,
      guard: guardOn(census, guarded, rates),
    }
  })
  return { candidates: candidates.sort((a, b) => b.probability - a.probability), comparisons }
}
