// Learns the rates from accounts, or says why it cannot.
import type { Steps } from '../../model/steps'
import type { Profile } from './profile'
import { type Example, type Prior, estimate } from './estimation'
import { comparePair } from './pair'
import type { Population, StandIn } from './population'
import type { Rates } from './rates'
import { neverAgrees } from './vetting'

/** An account to learn from. */
export interface TrainingAccount {
  readonly account: Profile
  /** Whose it is, if ISC or a reviewer has said so. The profile lacks what the account gave them. */
  readonly owner?: StandIn | 'nobody'
  readonly isAllowed?: (row: number) => boolean
  readonly isSettled: boolean
}

export type Fitting =
  | { readonly rates: Rates; readonly accounts: number }
  | {
      readonly rates?: undefined
      readonly why: 'few-accounts' | 'few-matches' | 'unsettled'
      readonly found: number
    }

export const FEWEST_ACCOUNTS = 50
/** With fewer true pairs, the closest strangers would be taken for the pattern. */
export const FEWEST_MATCHES = 10

export function* fitRates(
  population: Population,
  trainingSet: readonly TrainingAccount[],
  prior: Prior,
): Steps<Fitting> {
  const { census, columns } = population
  if (!prior.isFitted && trainingSet.length < FEWEST_ACCOUNTS)
    return { why: 'few-accounts', found: trainingSet.length }

  let { rates } = prior
  let examples = yield* examplesFrom(population, trainingSet, rates)

  const misleading = columns.all.filter(
    (column) => !column.part && neverAgrees(census, column, examples, rates),
  )
  if (misleading.length > 0) {
    rates = {
      ...rates,
      m: columns.all.map((column) => (misleading.includes(column) ? undefined : rates.m[column.at])),
    }
    examples = yield* examplesFrom(population, trainingSet, rates)
  }

  const fit = yield* estimate(census, examples, { ...prior, rates })
  if (!prior.isFitted && fit.matches < FEWEST_MATCHES)
    return { why: 'few-matches', found: Math.round(fit.matches) }
  return fit.hasSettled
    ? { rates: fit.rates, accounts: trainingSet.length }
    : { why: 'unsettled', found: trainingSet.length }
}

function* examplesFrom(
  population: Population,
  trainingSet: readonly TrainingAccount[],
  rates: Rates,
): Steps<Example[]> {
  const examples: Example[] = []

  for (const training of trainingSet) {
    const { owner, isSettled } = training
    const pairsOf = () => {
      if (!owner) return population.pairsFor(training, rates).pairs
      return owner === 'nobody' ? [] : [comparePair(population.census, training, owner.row, owner.profile)]
    }
    examples.push({ pairs: pairsOf(), isCertain: owner !== undefined, isSettled })
    yield { task: 'Learning', done: examples.length, total: trainingSet.length }
  }
  return examples
}
