// Weighs the explanations of an account against each other: a candidate, a candidate's relative, or a stranger.
import type { Census } from './census'
import type { Finding } from './discounts'
import { HOUSEHOLD_KINDS, YEARS_IN_A_GENERATION } from './kinship'
import { yearsBetween } from './levels'
import type { Pair } from './pair'
import { type Rates, shareOf } from './rates'

export type Relative = 'twin' | 'sibling' | 'namesake'

export interface Weighed {
  readonly pair: Pair
  /** Against a stranger, in bits. */
  readonly logOdds: number
  /** From 0 to 1, as are the two below. */
  readonly probability: number
  /** That the names are swapped, if this is the person. */
  readonly swapped: number
  readonly relatives: Readonly<Record<Relative, number>>
}

/** How often one person is Jr in one record and III in another. */
const OTHER_GENERATION = 0.02
/** Nearly all siblings are born within a generation of each other, and about a third of strangers. */
const BORN_NEAR_A_SIBLING = 3

/** How many times likelier the finding is for one person than for two: m / u. */
export function ratioOf({ column, level, chance, isImplied }: Finding, rates: Rates): number {
  const share = shareOf(rates.m[column.at], level)
  if (share === undefined) return 1

  const ratio = level === 'different' ? Math.min(1, share / chance) : share / chance
  // What strangers often share says little, but nothing against.
  return isImplied || level === 'same' || level === 'sameLocalPart' ? Math.max(1, ratio) : ratio
}

/** In the order of `pairs`. What their probabilities leave of 1 is the chance that the account is none of them. */
export function weigh(
  census: Census,
  pairs: readonly Pair[],
  rates: Rates,
  priorOf?: (row: number) => number,
): Weighed[] {
  const { twins, siblings, namesakes } = census.measure()
  const { belonging, swapped } = rates
  const people = census.size
  const stranger = 1 - belonging

  const weights = pairs.map((pair) => {
    const bothWays = (ratio: (finding: Finding) => number) => ({
      straight: (1 - swapped) * product(pair.findings, ratio),
      crossed: pair.crossed ? swapped * product(pair.crossed, ratio) : 0,
    })
    const asRelative = (relative: Relative, rate: number) => {
      const { straight, crossed } = bothWays((finding) => ratioAsRelative(census, finding, relative, rates))
      return (stranger / people) * rate * (straight + crossed)
    }

    const { straight, crossed } = bothWays((finding) => ratioOf(finding, rates))
    return {
      own:
        (belonging / people) *
        (straight + crossed) *
        (priorOf?.(pair.row) ?? 1) *
        (pair.areTwoGenerations ? OTHER_GENERATION : 1),
      swapped: crossed / (straight + crossed),
      twin: asRelative('twin', twins),
      sibling: asRelative('sibling', siblings),
      namesake: asRelative('namesake', namesakes),
    }
  })

  const total = weights.reduce(
    (sum, { own, twin, sibling, namesake }) => sum + own + twin + sibling + namesake,
    stranger,
  )
  return weights.map(({ own, twin, sibling, namesake, swapped: share }, at) => ({
    pair: pairs[at]!,
    logOdds: Math.log2(own / stranger),
    probability: own / total,
    swapped: share,
    relatives: { twin: twin / total, sibling: sibling / total, namesake: namesake / total },
  }))
}

/** The reading of the names that fits best. */
export function findingsOf({ pair, swapped }: Weighed): readonly Finding[] {
  return swapped > 0.5 && pair.crossed ? pair.crossed : pair.findings
}

/** In what they don't share, relatives are like strangers, except that they never have the same identifier. */
function ratioAsRelative({ columns }: Census, finding: Finding, relative: Relative, rates: Rates): number {
  const { column, level, ours, theirs } = finding
  const asOnePerson = ratioOf(finding, rates)

  if (column.kind === 'familyName') return asOnePerson
  if (column.kind === 'givenName' || column.part) {
    if (relative === 'namesake') return asOnePerson
    return column === columns.given && (level === 'same' || (relative === 'sibling' && level === 'nickname'))
      ? 0
      : 1
  }
  if (column === columns.birth) {
    if (relative === 'twin') return asOnePerson
    const { texts } = column.dictionary
    const years = yearsBetween(texts[ours]!, texts[theirs]!)
    if (relative === 'sibling') return years > 0 && years < YEARS_IN_A_GENERATION ? BORN_NEAR_A_SIBLING : 0
    return years >= YEARS_IN_A_GENERATION ? 1 : 0
  }
  // They share each of these half the time.
  return HOUSEHOLD_KINDS.includes(column.kind) ? (asOnePerson + 1) / 2 : 1
}

function product(findings: readonly Finding[], ratio: (finding: Finding) => number): number {
  let result = 1
  for (const finding of findings) result *= ratio(finding)
  return result
}
