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

type Ratios = Record<Relative | 'own', number>

const NOT_CROSSED: Ratios = { own: 0, twin: 0, sibling: 0, namesake: 0 }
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
    const straight = ratiosOf(census, pair.findings, rates)
    const crossed = pair.crossed ? ratiosOf(census, pair.crossed, rates) : NOT_CROSSED
    const asOne = (1 - swapped) * straight.own + swapped * crossed.own
    const asRelative = (rate: number, ifStraight: number, ifCrossed: number) =>
      (stranger / people) * rate * ((1 - swapped) * ifStraight + swapped * ifCrossed)

    return {
      own:
        (belonging / people) *
        asOne *
        (priorOf?.(pair.row) ?? 1) *
        (pair.areTwoGenerations ? OTHER_GENERATION : 1),
      swapped: (swapped * crossed.own) / asOne,
      twin: asRelative(twins, straight.twin, crossed.twin),
      sibling: asRelative(siblings, straight.sibling, crossed.sibling),
      namesake: asRelative(namesakes, straight.namesake, crossed.namesake),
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

/** How many times likelier all the findings are under each explanation than for a stranger. */
function ratiosOf(census: Census, findings: readonly Finding[], rates: Rates): Ratios {
  const ratios = { own: 1, twin: 1, sibling: 1, namesake: 1 }
  for (const finding of findings) {
    const own = ratioOf(finding, rates)
    ratios.own *= own
    ratios.twin *= ratioAsRelative(census, finding, 'twin', own)
    ratios.sibling *= ratioAsRelative(census, finding, 'sibling', own)
    ratios.namesake *= ratioAsRelative(census, finding, 'namesake', own)
  }
  return ratios
}

/** In what they don't share, relatives are like strangers, except that they never have the same identifier. */
function ratioAsRelative(
  { columns }: Census,
  finding: Finding,
  relative: Relative,
  asOnePerson: number,
): number {
  const { column, level, ours, theirs } = finding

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
