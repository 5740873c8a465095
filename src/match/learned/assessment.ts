// Says how likely each candidate is to be the account's owner, and what stands against a link.
import { type Guard, guardOn } from './guards'
import { type Weighed, findingsOf, weigh } from './odds'
import type { Finding } from './pair'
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

export function assess(population: Population, lookup: Lookup, rates: Rates): Assessment {
  const { census } = population
  const { pairs, comparisons } = population.pairsFor(lookup, rates)

  const candidates = weigh(census, pairs, rates).map((weighed) => {
    const findings = findingsOf(weighed)
    const person = population.profileFor(lookup, weighed.pair.row)
    const guarded = { account: lookup.account, person, findings, isCounted: lookup.without !== undefined }
    return { ...weighed, findings, guard: guardOn(census, guarded, rates) }
  })
  return { candidates: candidates.sort((a, b) => b.probability - a.probability), comparisons }
}
