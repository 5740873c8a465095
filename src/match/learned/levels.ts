// How alike two values are. A pair takes the first level of its kind that fits.
// These run tens of millions of times, so they make no closure and no list: each would be garbage to collect.
import type { Dictionary, ValueId } from './dictionary'
import { countEdits, editsBetween } from './edits'
import { type Nicknames, shareALine } from './nicknames'

/** The names are stored with the model. `chance` is how often strangers reach the level, until that is measured. */
export const LEVELS = {
  same: { chance: 0.002 },
  nickname: { chance: 0.003 },
  swapped: { chance: 0.0001 },
  oneEdit: { chance: 0.003 },
  wordsWithin: { chance: 0.002 },
  within: { chance: 0.01 },
  sameDayAndMonth: { chance: 0.003 },
  sameLocalPart: { chance: 0.0001 },
  twoEdits: { chance: 0.02 },
  initial: { chance: 0.06 },
  sameStart: { chance: 0.01 },
  threeQuarters: { chance: 0.02 },
  middleName: { chance: 0.002 },
  halfTheLetters: { chance: 0.03 },
  sameFirstHalf: { chance: 0.05 },
  sameFirstTwo: { chance: 0.1 },
  sameYear: { chance: 0.03 },
  firstLetter: { chance: 0.06 },
  withinTenYears: { chance: 0.3 },
  sameDomain: { chance: 0.5 },
  different: { chance: 0.8 },
}

export type Level = keyof typeof LEVELS

/** As good as the same. */
export const ALIKE: readonly Level[] = ['same', 'nickname', 'swapped', 'oneEdit']

/** Twins can be this alike, and one of them may have the other's name in the middle. */
export const UNLIKE_NAMES: readonly Level[] = ['halfTheLetters', 'middleName', 'firstLetter', 'different']

export interface Scale {
  /** Closest first. */
  readonly levels: readonly Level[]
  /** For two values that are not the same. */
  readonly levelOf: (dictionary: Dictionary, a: ValueId, b: ValueId) => Level
}

const NAME_LEVELS = ['oneEdit', 'wordsWithin', 'twoEdits', 'sameStart', 'halfTheLetters'] as const

export const TEXT_SCALE: Scale = {
  levels: ['same', ...NAME_LEVELS, 'different'],
  levelOf: (dictionary, a, b) => textLevel(dictionary, a, b, 4) ?? 'different',
}

/** One record has the initial or a short form, or fewer of them. They conflict only if no word of one fits any of the other. */
export const middleNameScale = (nicknames: Nicknames): Scale => ({
  levels: TEXT_SCALE.levels,
  levelOf(dictionary, a, b) {
    for (let ours = 0, x; (x = dictionary.wordAt(a, ours)); ours++) {
      for (let theirs = 0, y; (y = dictionary.wordAt(b, theirs)); theirs++) {
        if (sharedStart(x, y) === Math.min(x.length, y.length) || nicknames.areOneName(x, y))
          return 'wordsWithin'
      }
    }
    return TEXT_SCALE.levelOf(dictionary, a, b)
  },
})

export const FAMILY_NAME_SCALE: Scale = {
  levels: ['same', ...NAME_LEVELS, 'initial', 'middleName', 'firstLetter', 'different'],
  levelOf(dictionary, a, b) {
    const level = textLevel(dictionary, a, b, 3)
    if (level) return level

    const x = dictionary.texts[a]!
    const y = dictionary.texts[b]!
    if (x.charCodeAt(0) !== y.charCodeAt(0)) return 'different'
    return x.length === 1 || y.length === 1 ? 'initial' : 'firstLetter'
  },
}

export function givenNameScale(nicknames: Nicknames): Scale {
  // By value, since looking a text up would take longer than all the rest. A scale serves one dictionary.
  const linesOf: (readonly number[])[] = []
  return {
    levels: ['same', 'nickname', ...FAMILY_NAME_SCALE.levels.slice(1)],
    levelOf(dictionary, a, b) {
      while (linesOf.length <= Math.max(a, b))
        linesOf.push(nicknames.linesOf(dictionary.texts[linesOf.length]!))
      return shareALine(linesOf[a]!, linesOf[b]!) ? 'nickname' : FAMILY_NAME_SCALE.levelOf(dictionary, a, b)
    },
  }
}

export const NUMBER_SCALE: Scale = {
  levels: ['same', 'oneEdit', 'twoEdits', 'different'],
  levelOf: (dictionary, a, b) => byEdits(editsBetween(dictionary, a, b, 2)) ?? 'different',
}

export const CODE_SCALE: Scale = {
  levels: ['same', 'oneEdit', 'twoEdits', 'sameFirstHalf', 'sameFirstTwo', 'different'],
  levelOf(dictionary, a, b) {
    const x = dictionary.texts[a]!
    const y = dictionary.texts[b]!
    const longest = Math.max(x.length, y.length)
    const level = byEdits(editsBetween(dictionary, a, b, Math.min(2, longest - 1)), longest - 1)
    if (level) return level

    const shared = sharedStart(x, y)
    if (shared < 2) return 'different'
    return 2 * shared >= longest ? 'sameFirstHalf' : 'sameFirstTwo'
  },
}

export const DATE_SCALE: Scale = {
  levels: [
    'same',
    'swapped',
    'within',
    'oneEdit',
    'sameDayAndMonth',
    'twoEdits',
    'sameYear',
    'withinTenYears',
    'different',
  ],
  levelOf(dictionary, a, b) {
    const x = dictionary.texts[a]!
    const y = dictionary.texts[b]!
    const areWhole = x.length === 8 && y.length === 8
    const isSameYear = sharedStart(x, y) >= 4
    if (isPartial(x) || isPartial(y)) {
      if (sharedStart(x, y) === Math.min(x.length, y.length)) return 'within'
      // A year alone has too few digits for a slip to be told from another year.
      if (isSameYear) return 'sameYear'
      if (x.length === y.length && yearsBetween(x, y) === 1) return 'oneEdit'
      return yearsBetween(x, y) <= 10 ? 'withinTenYears' : 'different'
    }
    if (areWhole && isSameYear && pairAt(x, 4) === pairAt(y, 6) && pairAt(x, 6) === pairAt(y, 4))
      return 'swapped'

    const edits = editsBetween(dictionary, a, b, 2)
    if (edits === 1) return 'oneEdit'
    if (areWhole && pairAt(x, 4) === pairAt(y, 4) && pairAt(x, 6) === pairAt(y, 6)) return 'sameDayAndMonth'
    if (edits === 2) return 'twoEdits'
    if (isSameYear) return 'sameYear'
    return yearsBetween(x, y) <= 10 ? 'withinTenYears' : 'different'
  },
}

export const EMAIL_SCALE: Scale = {
  levels: ['same', 'oneEdit', 'sameLocalPart', 'twoEdits', 'threeQuarters', 'sameDomain', 'different'],
  levelOf(dictionary, a, b) {
    const x = dictionary.texts[a]!
    const y = dictionary.texts[b]!
    const edits = editsBetween(dictionary, a, b, 2)
    if (edits === 1) return 'oneEdit'

    const [xAt, yAt] = [x.lastIndexOf('@'), y.lastIndexOf('@')]
    if (xAt > 0 && sharedStart(x, y) > xAt) return 'sameLocalPart'
    if (edits === 2) return 'twoEdits'

    // Colleagues share a domain, which says nothing about how alike the rest is.
    const isSameDomain = xAt > 0 && yAt > 0 && y.endsWith(x.slice(xAt))
    const [left, right] = isSameDomain ? [x.slice(0, xAt), y.slice(0, yAt)] : [x, y]
    const quarter = Math.max(left.length, right.length) >> 2
    if (countEdits(left, right, quarter) <= quarter) return 'threeQuarters'
    return isSameDomain ? 'sameDomain' : 'different'
  },
}

/** A year, or a year and a month. */
export function isPartial(digits: string): boolean {
  return digits.length === 4 || digits.length === 6
}

/** Of two dates as digits. */
export function yearsBetween(x: string, y: string): number {
  return Math.abs(100 * (pairAt(x, 0) - pairAt(y, 0)) + pairAt(x, 2) - pairAt(y, 2))
}

function textLevel(dictionary: Dictionary, a: ValueId, b: ValueId, start: number): Level | undefined {
  const x = dictionary.texts[a]!
  const y = dictionary.texts[b]!
  const half = Math.max(x.length, y.length) >> 1
  const edits = editsBetween(dictionary, a, b, half)
  const isNear = edits <= half && Math.min(x.length, y.length) > edits

  if (isNear && edits === 1) return 'oneEdit'
  if (x.length < y.length ? isWithin(dictionary, a, b) : isWithin(dictionary, b, a)) return 'wordsWithin'
  if (isNear && edits === 2) return 'twoEdits'
  if (sharedStart(x, y) >= start) return 'sameStart'
  return isNear ? 'halfTheLetters' : undefined
}

function isWithin(dictionary: Dictionary, part: ValueId, whole: ValueId): boolean {
  const { characters, texts } = dictionary
  if (
    (characters[part]! & ~characters[whole]!) !== 0 ||
    !dictionary.isSpaced(whole) ||
    texts[part]!.length < 2
  )
    return false

  const words = dictionary.wordsOf(whole)
  for (const word of dictionary.wordsOf(part)) if (!words.includes(word)) return false
  return true
}

function byEdits(edits: number, most = 2): Level | undefined {
  if (edits > most) return undefined
  if (edits === 1) return 'oneEdit'
  return edits === 2 ? 'twoEdits' : undefined
}

function sharedStart(x: string, y: string): number {
  const most = Math.min(x.length, y.length)
  let length = 0
  while (length < most && x.charCodeAt(length) === y.charCodeAt(length)) length++
  return length
}

/** The two digits at that place, as a number. */
function pairAt(digits: string, at: number): number {
  return 10 * (digits.charCodeAt(at) - 48) + digits.charCodeAt(at + 1) - 48
}
