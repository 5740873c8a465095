// What the sieve knows of a value: how many features of each class it has.
// Putting different features in one class can only make two values seem more alike, so it loses no match.

export interface Features {
  /** One entry for each feature, repeats included. */
  readonly classes: readonly number[]
  /** Equal for two values that start alike. */
  readonly head: number
}

export const CHARACTER_CLASSES = 38
export const HASHED_CLASSES = 64

const [A, Z, ZERO, NINE, SPACE] = ['a', 'z', '0', '9', ' '].map((character) => character.charCodeAt(0)) as [
  number,
  number,
  number,
  number,
  number,
]
const LOWER_CASE_BIT = 32
const LAST_ASCII = 127

/** The 26 letters in either case, the digits, the space, and punctuation. Other scripts are spread over all. */
function classOf(code: number): number {
  const lower = code | LOWER_CASE_BIT
  if (lower >= A && lower <= Z) return lower - A
  if (code >= ZERO && code <= NINE) return 26 + code - ZERO
  if (code > LAST_ASCII) return code % CHARACTER_CLASSES
  return code === SPACE ? 36 : 37
}

export function charactersOf(text: string): Features {
  const classes: number[] = []
  for (let at = 0; at < text.length; at++) classes.push(classOf(text.charCodeAt(at)))
  return { classes, head: text.charCodeAt(0) & 0xff }
}

export function hashed(numbers: readonly number[]): Features {
  // Fibonacci hashing: the top six bits.
  return { classes: numbers.map((number) => Math.imul(number, 0x9e3779b1) >>> 26), head: 0 }
}

export function numberFor(text: string): number {
  let number = 0
  for (let at = 0; at < text.length; at++) number = (Math.imul(number, 31) + text.charCodeAt(at)) | 0
  return number
}
