// What may count as proof that two values are the same. A score cannot: it may be phonetic, or rounded.
import { isProgramsMark } from '../values/damage'
import { fold } from '../values/text'

const PLACEHOLDER_WORDS = [
  'n/a',
  'not applicable',
  'not available',
  'none',
  'null',
  'undefined',
  'unknown',
  'tbd',
  '123456789',
]
const PLACEHOLDER_DATES = [
  [0, 0, 0],
  [1, 1, 1],
  [1753, 1, 1],
  [1899, 12, 30],
  [1899, 12, 31],
  [1900, 1, 1],
  [1901, 1, 1],
  [1970, 1, 1],
  [9999, 12, 31],
] as const

const PLAIN = /^[a-z\d]*$/
const ZEROS_OR_ONE_CHARACTER = /^(0+|(.)\2{2,})$/u
const MONTH_NAMES = /(?<![a-z])(jan(?:uary)?|dec(?:ember)?)(?![a-z])/
const THREE_PARTS = /^(\d{1,4})\D{1,4}(\d{1,4})\D{1,4}(\d{1,4})(?:[t ,].*|z|[+-]\d\d:?\d\d)?$/
const EIGHT_DIGITS = /^(\d{8})(?:\d{4,6}.*|t\d.*| .*|z|[+-]\d\d:?\d\d)?$/

/** Case, accents, spaces and punctuation are set aside. Every letter and digit counts, in any script. */
export function essenceOf(text: string): string {
  return essenceOfFolded(fold(text))
}

function essenceOfFolded(text: string): string {
  if (PLAIN.test(text)) return text
  return text.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}]/gu, '')
}

/** True of a value that says nothing about a person. Mere punctuation is one. */
export type PlaceholderTest = (text: string) => boolean

export function placeholderTest(morePlaceholders: readonly string[]): PlaceholderTest {
  const placeholders = new Set(['', ...PLACEHOLDER_WORDS, ...morePlaceholders].map(essenceOf))

  return (text) => {
    const folded = fold(text)
    const essence = essenceOfFolded(folded)
    return (
      placeholders.has(essence) ||
      ZEROS_OR_ONE_CHARACTER.test(essence) ||
      (/\d/.test(folded) && isPlaceholderDate(folded)) ||
      isProgramsMark(text.trim())
    )
  }
}

/** Gives a test of whether two values are equal, and say something about a person. */
export function provesSameness(morePlaceholders: readonly string[]): (a: string, b: string) => boolean {
  const isPlaceholder = placeholderTest(morePlaceholders)
  return (a, b) => essenceOf(a) === essenceOf(b) && !isPlaceholder(a) && !isPlaceholder(b)
}

const inAnyOrder = (parts: readonly number[]) => [...parts].sort((a, b) => a - b).join()

const PLACEHOLDER_PARTS = new Set(PLACEHOLDER_DATES.map(inAnyOrder))
/** This rules out nearly every date at once. */
const LARGEST_PARTS = new Set(PLACEHOLDER_DATES.map((parts) => Math.max(...parts)))

const PLACEHOLDER_DIGITS = new Set(
  PLACEHOLDER_DATES.flatMap(([year, month, day]) => {
    const [y, m, d] = [`${year}`.padStart(4, '0'), `${month}`.padStart(2, '0'), `${day}`.padStart(2, '0')]
    return [y + m + d, y + d + m, m + d + y, d + m + y, m + y + d, d + y + m]
  }),
)

function isPlaceholderDate(folded: string): boolean {
  const text = folded.replace(MONTH_NAMES, (name) => (name.startsWith('jan') ? ' 01 ' : ' 12 ')).trim()
  const parts = THREE_PARTS.exec(text)?.slice(1).map(Number)
  if (parts) return LARGEST_PARTS.has(Math.max(...parts)) && PLACEHOLDER_PARTS.has(inAnyOrder(parts))
  return PLACEHOLDER_DIGITS.has(EIGHT_DIGITS.exec(text)?.[1] ?? '')
}
