// Compares whole names by their words, their sound and their spelling. It knows no nicknames or titles.
import { doubleMetaphone } from 'double-metaphone'
import { distinct } from '../../values/order'
import { collapseSpaces, fold, toLatin } from '../../values/text'
import { jaroWinkler } from './jaro-winkler'

const INITIAL_WORTH = 0.8
const WORDS_ALIKE_ABOVE = 0.8
const SOUNDS_ALIKE_FROM = 0.65

export interface Name {
  readonly text: string
  readonly words: readonly string[]
  /** The phonetic codes of each word that is more than an initial. */
  readonly sounds: readonly (readonly string[])[]
}

export function nameOf(value: string): Name {
  const letters = fold(value)
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{Nd} ]/gu, '')
  const latin = toLatin(letters)
    .toLowerCase()
    .replace(/[^a-z0-9 ]/g, '')

  const text = collapseSpaces(latin.trim() ? latin : letters)
  const words = text.split(' ')
  const sounds = words.filter((word) => word.length > 1).map((word) => distinct(doubleMetaphone(word)))
  return { text, words, sounds }
}

export function nameScore(a: Name, b: Name): number {
  if (!a.text || !b.text) return 0
  if (a.text === b.text) return 100

  const blend =
    wordLikeness(a.words, b.words) * 0.5 +
    soundLikeness(a.sounds, b.sounds) * 0.3 +
    jaroWinkler(a.text, b.text) * 0.2
  return Math.round(blend * 100)
}

/** Each word of `a` takes the free word of `b` that is worth most. */
function wordLikeness(a: readonly string[], b: readonly string[]): number {
  const free = [...b]
  let total = 0

  for (const word of a) {
    let bestWorth = 0
    let bestAt = -1
    for (const [at, other] of free.entries()) {
      const worth = worthOf(word, other)
      if (worth > bestWorth) {
        bestWorth = worth
        bestAt = at
      }
    }
    if (bestAt >= 0) free.splice(bestAt, 1)
    total += bestWorth
  }
  return total / Math.max(a.length, b.length)
}

function worthOf(a: string, b: string): number {
  if (a === b) return 1
  if (a.length === 1 || b.length === 1) return a[0] === b[0] ? INITIAL_WORTH : 0

  const likeness = jaroWinkler(a, b)
  return likeness > WORDS_ALIKE_ABOVE ? likeness : 0
}

function soundLikeness(a: Name['sounds'], b: Name['sounds']): number {
  if (a.length === 0 || b.length === 0) return 0

  let total = 0
  for (const codes of a) {
    let best = 0
    for (const otherCodes of b) best = Math.max(best, nearestCodes(codes, otherCodes))
    if (best >= SOUNDS_ALIKE_FROM) total += best
  }
  return total / Math.max(a.length, b.length)
}

function nearestCodes(a: readonly string[], b: readonly string[]): number {
  let best = 0
  for (const code of a) {
    for (const other of b) best = Math.max(best, jaroWinkler(code, other))
  }
  return best
}
