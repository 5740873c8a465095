// Counts insertions, deletions, substitutions and swaps of neighbours. It runs tens of millions of times, so it works on
// all of a word's characters at once, one bit each, after Myers and Hyyrö.
import type { Dictionary, ValueId } from './dictionary'

const WORD = 32
/** For each character, its places in the text at hand. It is all zeros between calls. */
const placesOf = new Int32Array(1 << 16)

/** Anything over `most` is given as `most + 1`. */
export function editsBetween(
  { texts, characters, repeats }: Dictionary,
  a: ValueId,
  b: ValueId,
  most: number,
): number {
  // Each character that only one has takes an edit, and so does each by which it is the shorter.
  const growth = texts[b]!.length - texts[a]!.length
  const onlyInA = bitsIn(characters[a]! & ~characters[b]!) + bitsIn(repeats[a]! & ~repeats[b]!)
  if (onlyInA + Math.max(0, growth) > most) return most + 1
  const onlyInB = bitsIn(characters[b]! & ~characters[a]!) + bitsIn(repeats[b]! & ~repeats[a]!)
  if (onlyInB + Math.max(0, -growth) > most) return most + 1
  return countEdits(texts[a]!, texts[b]!, most)
}

/** Texts that differ over more than 32 characters are compared piece by piece, which can count a few too many. */
export function countEdits(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return most + 1
  if (a.length <= WORD) return Math.min(editsFromShort(a, b), most + 1)

  let start = 0
  while (start < a.length && a[start] === b[start]) start++
  let end = 0
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++

  let [x, y] = [a.slice(start, a.length - end), b.slice(start, b.length - end)]
  let edits = 0
  for (; x.length > WORD && edits <= most; x = x.slice(WORD), y = y.slice(WORD))
    edits += editsFromShort(x.slice(0, WORD), y.slice(0, WORD))
  return Math.min(edits > most ? edits : edits + editsFromShort(x, y), most + 1)
}

/** Each number holds one column of the usual table, as the places where it rises, falls or stays on the diagonal. */
function editsFromShort(short: string, other: string): number {
  if (short.length === 0) return other.length
  for (let at = 0; at < short.length; at++) placesOf[short.charCodeAt(at)]! |= 1 << at

  const lastRow = 1 << (short.length - 1)
  let edits = short.length
  let rises = -1
  let falls = 0
  let stays = 0
  let equalBefore = 0

  for (let at = 0; at < other.length; at++) {
    const equal = placesOf[other.charCodeAt(at)]!
    const swapped = ((~stays & equal) << 1) & equalBefore
    stays = (((equal & rises) + rises) ^ rises) | equal | falls | swapped

    const risesAcross = falls | ~(stays | rises)
    const fallsAcross = stays & rises
    if (risesAcross & lastRow) edits++
    else if (fallsAcross & lastRow) edits--

    const shifted = (risesAcross << 1) | 1
    rises = (fallsAcross << 1) | ~(stays | shifted)
    falls = shifted & stays
    equalBefore = equal
  }

  for (let at = 0; at < short.length; at++) placesOf[short.charCodeAt(at)] = 0
  return edits
}

function bitsIn(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24
}
