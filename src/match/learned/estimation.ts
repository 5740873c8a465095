// Fits the rates by expectation maximisation, over accounts: each is one candidate's, or nobody's.
import type { Steps } from '../../model/steps'
import type { Census } from './census'
import type { Finding } from './discounts'
import type { Level } from './levels'
import { type Weighed, weigh } from './odds'
import type { Pair } from './pair'
import type { LevelShares, Rates } from './rates'

/** One account to learn from. */
export interface Example {
  /** Its candidates. */
  readonly pairs: readonly Pair[]
  /** ISC or a reviewer has said that it is the one candidate's or, if there is none, nobody's. */
  readonly isCertain: boolean
  /** It was settled in an earlier run, and so says nothing about how many new accounts belong to someone. */
  readonly isSettled: boolean
}

export interface Prior {
  readonly rates: Rates
  /** How many accounts' worth they count for. */
  readonly accounts: number
  /** They come from an earlier fit, so that a few accounts are enough to go on from. */
  readonly isFitted?: boolean
  readonly mostRounds?: number
}

export interface Fit {
  readonly rates: Rates
  /** How many of the examples belong to someone, by those rates. */
  readonly matches: number
  readonly hasSettled: boolean
}

const MOST_ROUNDS = 30
const SETTLED_CHANGE = 0.001

/** Stored rates outlive the load that they were fitted on, so none may be so extreme as to decide a pair alone. */
const BELONGING = { least: 0.02, most: 0.9 }
const LEAST_SHARE = 0.0005

export function* estimate(census: Census, examples: readonly Example[], prior: Prior): Steps<Fit> {
  let fit: Fit = { rates: prior.rates, matches: 0, hasSettled: false }

  for (let round = 0; round < (prior.mostRounds ?? MOST_ROUNDS) && !fit.hasSettled; round++) {
    fit = yield* improve(census, examples, prior, fit.rates)
  }
  return fit
}

function* improve(census: Census, examples: readonly Example[], prior: Prior, rates: Rates): Steps<Fit> {
  const tallies = rates.m.map(() => new Map<Level, number>())
  const tally = (findings: readonly Finding[], weight: number) => {
    for (const { column, level } of findings) {
      const counts = tallies[column.at]!
      counts.set(level, (counts.get(level) ?? 0) + weight)
    }
  }
  const total = { matches: 0, swapped: 0, unsettled: 0, belonging: 0 }

  for (const example of examples) {
    if (!example.isSettled) total.unsettled++

    for (const { pair, probability, swapped } of expectationsOf(census, example, rates)) {
      tally(pair.findings, probability * (1 - swapped))
      tally(pair.crossed ?? [], probability * swapped)
      total.matches += probability
      total.swapped += probability * swapped
      if (!example.isSettled) total.belonging += probability
    }
    yield
  }

  const smoothed = (count: number, of: number, before: number) =>
    (count + prior.accounts * before) / (of + prior.accounts)
  const belonging = smoothed(total.belonging, total.unsettled, prior.rates.belonging)

  const next: Rates = {
    m: prior.rates.m.map((shares, at) => shares && sharesFrom(tallies[at]!, shares, prior.accounts)),
    swapped: Math.max(LEAST_SHARE, smoothed(total.swapped, total.matches, prior.rates.swapped)),
    belonging: Math.min(BELONGING.most, Math.max(BELONGING.least, belonging)),
  }
  return { rates: next, matches: total.matches, hasSettled: changeBetween(rates, next) < SETTLED_CHANGE }
}

function expectationsOf(census: Census, { pairs, isCertain }: Example, rates: Rates): Weighed[] {
  const weighed = weigh(census, pairs, rates)
  return isCertain ? weighed.map((each) => ({ ...each, probability: 1 })) : weighed
}

function sharesFrom(counts: Map<Level, number>, before: LevelShares, priorAccounts: number): LevelShares {
  const total = [...counts.values()].reduce((sum, count) => sum + count, priorAccounts)

  return Object.fromEntries(
    Object.entries(before).map(([level, share]) => [
      level,
      Math.max(LEAST_SHARE, ((counts.get(level as Level) ?? 0) + priorAccounts * share) / total),
    ]),
  )
}

function changeBetween(a: Rates, b: Rates): number {
  const [before = [], after = []] = [a, b].map(({ m, swapped, belonging }) => [
    swapped,
    belonging,
    ...m.flatMap((shares) => Object.values(shares ?? {})),
  ])
  return Math.max(...before.map((rate, at) => Math.abs(rate - after[at]!)))
}
