// Counts insertions, deletions, substitutions and swaps of neighbours. It runs tens of millions of times, so unlike a
// library's it gives up early and allocates nothing.
import type { Dictionary, ValueId } from './dictionary'

let rows = [new Int32Array(64), new Int32Array(64), new Int32Array(64)] as const

/** Anything over `most` is given as `most + 1`. */
export function editsBetween(
  { texts, characters }: Dictionary,
  a: ValueId,
  b: ValueId,
  most: number,
): number {
  const onlyInA = characters[a]! & ~characters[b]!
  const onlyInB = characters[b]! & ~characters[a]!
  if (bitsIn(onlyInA) > most || bitsIn(onlyInB) > most) return most + 1
  return countEdits(texts[a]!, texts[b]!, most)
}

export function countEdits(a: string, b: string, most: number): number {
  const tooMany = most + 1
  if (Math.abs(a.length - b.length) > most) return tooMany
  if (b.length + 2 > rows[0].length) {
    const size = 2 * (b.length + 2)
    rows = [new Int32Array(size), new Int32Array(size), new Int32Array(size)]
  }

  let twoUp = rows[0]
  let above = rows[1]
  let row = rows[2]
  for (let j = 0; j <= b.length; j++) above[j] = j

  for (let i = 1; i <= a.length; i++) {
    // Only a band around the diagonal can stay within `most`.
    const first = Math.max(1, i - most)
    const last = Math.min(b.length, i + most)
    const letter = a.charCodeAt(i - 1)
    let least = (row[first - 1] = first === 1 ? i : tooMany)

    for (let j = first; j <= last; j++) {
      const other = b.charCodeAt(j - 1)
      let edits = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + (letter === other ? 0 : 1))
      if (i > 1 && j > 1 && letter === b.charCodeAt(j - 2) && other === a.charCodeAt(i - 2))
        edits = Math.min(edits, twoUp[j - 2]! + 1)

      row[j] = edits
      if (edits < least) least = edits
    }
    if (least > most) return tooMany
    row[last + 1] = tooMany

    const spare = twoUp
    twoUp = above
    above = row
    row = spare
  }
  return Math.min(above[b.length]!, tooMany)
}

function bitsIn(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24
}
