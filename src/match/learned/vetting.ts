// Finds attributes that tell nothing, or that would mislead.
import type { Census } from './census'
import type { Column, Profile } from './profile'
import { MISSING } from './dictionary'
import type { Finding } from './discounts'
import type { Example } from './estimation'
import type { Level } from './levels'
import { ratioOf } from './odds'
import type { Pair } from './pair'
import type { Rates } from './rates'
import { sampleOf } from './sample'

const SAMPLE = 2000
/** Fewer values, or fewer pairs, prove nothing about an attribute. */
const FEWEST_VALUES = 10
const FEWEST_PAIRS = 20
const NEARLY_ALL = 0.99
/** An attribute that tells anything agrees at least this much more often for one person than for two. */
const LEAST_EXCESS = 0.05
/** A level that more strangers than this reach is no agreement. */
const RARE = 0.1
const SURE_ODDS = 20

/** These need only a warning, since the model already gives them no weight. */
export function flawsInValues(census: Census, newAccounts: readonly Profile[]): string[] {
  const { columns } = census
  const people = sampleOf(census.profiles, SAMPLE)
  const accounts = sampleOf(newAccounts, SAMPLE)
  const whole = columns.all.filter(({ part }) => !part)

  return whole.flatMap((column, place) => {
    const { attribute, at } = column
    const flaw = (message: string) => [`"${attribute}" ${message}`]
    const isEmptyIn = (profiles: readonly Profile[]) => profiles.every((profile) => profile[at] === MISSING)
    const frequencies = census.frequencies[at]!

    if (frequencies.people === 0 && (people.length >= FEWEST_VALUES || isEmptyIn(accounts)))
      return flaw('is empty for every known person, so it tells nothing. Check its name and its map.')
    if (accounts.length >= FEWEST_VALUES && isEmptyIn(newAccounts))
      return flaw('is empty in every new account, so it tells nothing. Check its name and its map.')

    const held = people.map((profile) => profile[at]!).filter((id) => id !== MISSING)
    if (held.length >= FEWEST_VALUES && held.every((id) => frequencies.holdersOf(id) === frequencies.people))
      return flaw('is constant: everyone has the same value, so it tells nobody apart. Leave it out.')

    const original = whole.slice(0, place).find((other) => areCopies(column, other, [...people, ...accounts]))
    return original
      ? flaw(`is a copy of "${original.attribute}", and the two count as one. Leave one out.`)
      : []
  })
}

function areCopies(a: Column, b: Column, profiles: readonly Profile[]): boolean {
  const withBoth = profiles.filter((profile) => profile[a.at] !== MISSING && profile[b.at] !== MISSING)
  const equal = withBoth.filter(
    (profile) => a.dictionary.texts[profile[a.at]!] === b.dictionary.texts[profile[b.at]!],
  )
  return equal.length >= FEWEST_VALUES && equal.length >= NEARLY_ALL * withBoth.length
}

/**
 * A row number is equal for one stranger in each pair of files, and fitting would take that for proof. It shows in two
 * ways: it differs where all else agrees, and all else differs where it agrees.
 */
export function neverAgrees(
  census: Census,
  column: Column,
  examples: readonly Example[],
  rates: Rates,
): boolean {
  const sure: Level[] = []
  const restWhereEqual: number[] = []

  for (const { pairs, isCertain } of examples) {
    for (const pair of pairs) {
      const finding = pair.findings.find((each) => each.column === column)
      if (!finding) continue

      const rest = ratioWithout(pair, finding, rates)
      if (isCertain || rest >= SURE_ODDS * census.size) sure.push(finding.level)
      if (finding.level === 'same' && pair.findings.length > 2) restWhereEqual.push(rest)
    }
  }

  if (sure.length >= FEWEST_PAIRS) return agreesOnlyByChance(census, column, sure)
  const supported = restWhereEqual.filter((rest) => rest > SURE_ODDS).length
  return (
    restWhereEqual.length >= FEWEST_PAIRS &&
    column.kind === 'identifier' &&
    supported < LEAST_EXCESS * restWhereEqual.length
  )
}

function ratioWithout({ findings }: Pair, left: Finding, rates: Rates): number {
  return findings.reduce((ratio, finding) => (finding === left ? ratio : ratio * ratioOf(finding, rates)), 1)
}

function agreesOnlyByChance({ frequencies }: Census, column: Column, found: readonly Level[]): boolean {
  let byChance = 0
  let agreeing = 0

  for (const level of column.scale.levels) {
    const chance = frequencies[column.at]!.overallChance(level)
    if (level !== 'same' && byChance + chance > RARE) break
    byChance += chance
    agreeing += found.filter((each) => each === level).length / found.length
  }
  // Where most people share a value, chance leaves no room for more.
  return byChance < 0.5 && agreeing < byChance + LEAST_EXCESS
}
