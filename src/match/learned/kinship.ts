// Measures how different people resemble each other: who shares what, and how many have a relative among the rest.
import { type Columns, levelOf } from './columns'
import type { Column, Profile } from './profile'
import { MISSING, type ValueId } from './dictionary'
import type { Frequencies } from './frequencies'
import { ALIKE, type Level, yearsBetween } from './levels'
import { shuffled } from './sample'

export interface Kinship {
  /** The share of people who have a twin. */
  readonly twins: number
  /** The share who have a brother or sister. */
  readonly siblings: number
  /** The share who have a parent or child of the same name. */
  readonly namesakes: number
  /** By column: what else strangers agree on once they share that one. A town goes with a postcode. */
  readonly withColumn: readonly Together[]
  /** The same for those who share both names. An email address or a username often goes with them. */
  readonly withName: Together
}

/** By column, the rates of the levels that are reached far more often than by chance. */
export type Together = readonly ReadonlyMap<Level, number>[]

/** What relatives may share, and what changes when someone moves. */
export const HOUSEHOLD_KINDS: readonly Column['kind'][] = ['address', 'phone', 'code', 'text']

export const YEARS_IN_A_GENERATION = 13

const FEWEST_RELATIVES = 0.001
const MOST_PAIRS = 1000
const FEWEST_AGREEING = 3
const FAR_MORE_OFTEN = 3
/** A few pairs prove little, so this many that disagree are counted with them. */
const DOUBTING_PAIRS = 5
const DOUBTING_PEOPLE = 200

type Pair = readonly [Profile, Profile]

export function measureKinship(
  columns: Columns,
  profiles: readonly Profile[],
  frequencies: readonly Frequencies[],
): Kinship {
  const { given, family, birth } = columns
  const people = shuffled(profiles)
  const together = (pairs: Pair[]) =>
    columns.all.map((column) => ratesAmong(pairs, column, frequencies[column.at]!))

  const areTwins = (pair: Pair) => !given || !areAlike(pair, given)
  const areAGenerationApart = ([a, b]: Pair) => {
    const [x, y] = [a, b].map((profile) => birth?.dictionary.texts[profile[birth.at]!])
    return !x || !y || yearsBetween(x, y) >= YEARS_IN_A_GENERATION
  }
  const areSiblings = (pair: Pair) => areTwins(pair) && !areAlike(pair, birth)
  const households = columns.all.filter(({ kind, part }) => HOUSEHOLD_KINDS.includes(kind) && !part)

  // Twins and namesakes are explanations of their own, and someone who exists twice is no stranger at all.
  const areStrangers = (pair: Pair) =>
    !areAlike(pair, family) || !(areAlike(pair, given) || areAlike(pair, birth))
  const namesakes = given && family ? pairsSharing(people, given, family, MOST_PAIRS) : []

  return {
    twins: relativesAmong(people, family, birth, areTwins),
    siblings: Math.max(
      FEWEST_RELATIVES,
      ...households.map((shared) => relativesAmong(people, family, shared, areSiblings)),
    ),
    namesakes: relativesAmong(people, family, given, areAGenerationApart),
    withColumn: columns.all.map((column) =>
      together(pairsSharing(people, column, column, MOST_PAIRS).filter(areStrangers)),
    ),
    withName: together(namesakes.filter((pair) => !areAlike(pair, birth))),
  }
}

function areAlike([a, b]: Pair, column: Column | undefined): boolean {
  if (!column || a[column.at] === MISSING || b[column.at] === MISSING) return false
  return ALIKE.includes(levelOf(column, a[column.at]!, b[column.at]!))
}

function pairsSharing(people: readonly Profile[], first: Column, second: Column, most = Infinity): Pair[] {
  const firstOf = (at: number) => (first === second ? 0 : people[at]![first.at]!)
  return placesSharing(people, firstOf, second, most).map(([a, b]) => [people[a]!, people[b]!])
}

/** Pairs each person with the last one who had the same value from `firstOf`, and the same in the column. */
function placesSharing(
  people: readonly Profile[],
  firstOf: (at: number) => ValueId,
  second: Column,
  most = Infinity,
): [number, number][] {
  const lastWith = new Map<number, number>()
  const pairs: [number, number][] = []

  for (let at = 0; at < people.length; at++) {
    const a = firstOf(at)
    const b = people[at]![second.at]!
    if (a === MISSING || b === MISSING) continue

    const key = a * second.dictionary.texts.length + b
    const earlier = lastWith.get(key)
    if (earlier !== undefined && pairs.push([earlier, at]) >= most) break
    lastWith.set(key, at)
  }
  return pairs
}

function ratesAmong(pairs: readonly Pair[], column: Column, frequencies: Frequencies): Map<Level, number> {
  const { at } = column
  const levels = pairs
    .filter(([a, b]) => a[at] !== MISSING && b[at] !== MISSING)
    .map(([a, b]) => levelOf(column, a[at]!, b[at]!))
  const rates = new Map<Level, number>()

  for (const level of column.scale.levels) {
    const agreeing = levels.filter((each) => each === level).length
    const rate = agreeing / (levels.length + DOUBTING_PAIRS)
    if (agreeing >= FEWEST_AGREEING && rate > FAR_MORE_OFTEN * frequencies.overallChance(level))
      rates.set(level, rate)
  }
  return rates
}

/** Among many people, strangers share two values by chance. Dealing the family names out afresh shows how many do. */
function relativesAmong(
  people: readonly Profile[],
  family: Column | undefined,
  shared: Column | undefined,
  areRelatives: (pair: Pair) => boolean,
): number {
  if (!family || !shared) return FEWEST_RELATIVES

  const dealt = (at: number) => people[(at + 1) % people.length]![family.at]!
  const withDealtName = (at: number) => people[at]!.map((id, place) => (place === family.at ? dealt(at) : id))

  const found = pairsSharing(people, family, shared).filter(areRelatives).length
  const byChance = placesSharing(people, dealt, shared).filter(([a, b]) =>
    areRelatives([withDealtName(a), withDealtName(b)]),
  ).length
  return Math.max(FEWEST_RELATIVES, (2 * (found - byChance)) / (people.length + DOUBTING_PEOPLE))
}
