// For each algorithm, the fewest points that a pair must lose, known only from how many features it shares.
// Every bound falls as `shared` rises and with `hasHead`, so an overcount of either is safe.
import type { Algorithm } from '../../config/settings/matching'
import { valueOf } from '../../model/attributes'
import { distinct } from '../../values/order'
import type { Bigrams } from '../algorithms/dice'
import type { Sound } from '../algorithms/double-metaphone'
import type { FoldedText } from '../algorithms/lig3'
import type { Name } from '../algorithms/name-matcher'
import { CHARACTER_CLASSES, type Features, HASHED_CLASSES, charactersOf, hashed, numberFor } from './features'

/** One term of the newcomer beside one stored value. */
export interface Overlap {
  size: number
  rowSize: number
  shared: number
  /** They may start with the same character. */
  hasHead: boolean
}

export interface Bound<Prepared = unknown> {
  readonly classCount: number
  /** How many terms of one value a row has room for. */
  readonly slots: number
  /** Lower is quicker to score. */
  readonly effort: number
  /** A value is one term, except that each word of a name is its own. Nothing if no bound holds for it. */
  termsOf(value: Prepared): Features[] | undefined
  hasSeveralWords?(value: Prepared): boolean
  /** The losses of a value's terms add up. */
  leastLoss(overlap: Overlap, context: BoundContext): number
}

export interface BoundContext {
  termCount: number
  newcomerHasSeveralWords: boolean
  anyRowHasSeveralWords: boolean
}

/** Lets a bound that is reached exactly survive the rounding of doubles. */
const SLACK = 1e-7

const lossFrom = (highestScore: number) => Math.max(0, 100 - Math.round(highestScore + SLACK))

/** Paired characters and the common prefix are among the shared ones. At best they are all in order. */
function highestJaroWinkler({ size, rowSize, shared, hasHead }: Overlap): number {
  if (shared === 0) return 0

  const jaro = (shared / size + shared / rowSize + 1) / 3
  return hasHead && jaro >= 0.7 - SLACK ? jaro + 0.1 * Math.min(4, shared) * (1 - jaro) : jaro
}

const jaroWinkler: Bound<string> = {
  classCount: CHARACTER_CLASSES,
  slots: 1,
  effort: 1,
  termsOf: (text) => [charactersOf(text)],
  leastLoss: (overlap) => lossFrom(100 * highestJaroWinkler(overlap)),
}

const dice: Bound<Bigrams> = {
  classCount: HASHED_CLASSES,
  slots: 1,
  effort: 2,
  // A lone character has no pair, but still equals itself.
  termsOf: ({ text, pairs }) => [hashed(pairs.length > 0 ? pairs : [numberFor(text)])],
  leastLoss: ({ size, rowSize, shared }) => lossFrom((200 * shared) / (size + rowSize)),
}

const lig3: Bound<FoldedText> = {
  classCount: CHARACTER_CLASSES,
  slots: 1,
  effort: 3,
  termsOf: ({ text }) => [charactersOf(text)],
  hasSeveralWords: ({ words }) => words.length > 1,

  leastLoss({ size, rowSize, shared, hasHead }, { newcomerHasSeveralWords, anyRowHasSeveralWords }) {
    const [surplus, rowSurplus] = [size - shared, rowSize - shared]
    if (surplus === 0 && rowSurplus === 0) return 0

    // A substitution costs 1 and mends a surplus on both sides, a gap 0.8 or more and mends one, a swap mends none.
    const distance = Math.min(surplus, rowSurplus) + 0.8 * Math.abs(surplus - rowSurplus)
    const edits = 70 * Math.max(0, 1 - distance / Math.max(size, rowSize))
    const prefix = hasHead ? 2 * Math.min(5, shared) : 0
    // One word can take at most half of two.
    const words = newcomerHasSeveralWords ? 20 : anyRowHasSeveralWords ? 10 : 0
    return lossFrom(edits + prefix + words)
  },
}

const doubleMetaphone: Bound<Sound> = {
  classCount: HASHED_CLASSES,
  slots: 1,
  effort: 3,
  termsOf({ primary, secondary }) {
    const codes = distinct([primary.text, secondary.text]).filter(Boolean)
    // A value without a code is compared as text, even with one that has a code.
    return codes.length > 0 ? [hashed(codes.map(numberFor))] : undefined
  },
  // Every score over 60 needs an equal code.
  leastLoss: ({ shared }) => (shared > 0 ? 0 : 40),
}

const nameMatcher: Bound<Name> = {
  classCount: CHARACTER_CLASSES,
  slots: 4,
  effort: 4,
  termsOf: ({ words }) => words.map(charactersOf),
  // Words are half of the score, and the other half is granted in full. Half a point is for its rounding.
  leastLoss: (overlap, { termCount }) =>
    Math.max(0, (50 * (1 - highestWordWorth(overlap))) / termCount - 0.5 - SLACK),
}

function highestWordWorth(overlap: Overlap): number {
  const { size, rowSize, hasHead } = overlap
  if (size === 1 || rowSize === 1) {
    if (!hasHead) return 0
    return size === rowSize ? 1 : 0.8
  }

  const likeness = highestJaroWinkler(overlap)
  return likeness > 0.8 - SLACK ? likeness : 0
}

const binary: Bound<string> = {
  classCount: CHARACTER_CLASSES,
  slots: 1,
  effort: 0,
  termsOf: (text) => [charactersOf(text)],
  leastLoss: ({ size, rowSize, shared, hasHead }) =>
    hasHead && shared === size && shared === rowSize ? 0 : 100,
}

const BOUNDS: Record<Exclude<Algorithm, 'custom'>, Bound> = {
  'jaro-winkler': jaroWinkler,
  dice,
  lig3,
  'double-metaphone': doubleMetaphone,
  'name-matcher': nameMatcher,
  binary,
}

/** Nothing for a custom rule, which can give any score. */
export function boundFor(algorithm: string): Bound | undefined {
  return valueOf(BOUNDS, algorithm) as Bound | undefined
}
