export interface Stretch {
  readonly text: string
  readonly differs: boolean
}

/** Longer values are compared whole. */
const LONGEST = 300

/** `text` in stretches, marking what `other` lacks. Case is no difference. */
export function differences(text: string, other: string): Stretch[] {
  if (text.toLowerCase() === other.toLowerCase()) return [{ text, differs: false }]

  const letters = Array.from(text)
  const others = Array.from(other)
  const shared = Math.max(letters.length, others.length) > LONGEST ? new Set() : sharedPlaces(letters, others)
  // Unlike values share a few letters by chance, and marking around those is only noise.
  if (shared.size < 0.6 * Math.min(letters.length, others.length)) return [{ text, differs: true }]

  const stretches: Stretch[] = []
  for (const [at, letter] of letters.entries()) {
    const differs = !shared.has(at)
    const before = stretches.at(-1)?.differs === differs ? stretches.pop() : undefined
    stretches.push({ text: (before?.text ?? '') + letter, differs })
  }
  return stretches
}

/** The places in `letters` of a longest subsequence that both have. */
function sharedPlaces(letters: readonly string[], others: readonly string[]): Set<number> {
  const width = others.length + 1
  const lengths = new Uint16Array((letters.length + 1) * width)
  const lengthFrom = (a: number, b: number) => lengths[a * width + b] ?? 0
  const isSame = (a: number, b: number) => letters[a]?.toLowerCase() === others[b]?.toLowerCase()

  for (let a = letters.length - 1; a >= 0; a--) {
    for (let b = others.length - 1; b >= 0; b--) {
      lengths[a * width + b] = isSame(a, b)
        ? lengthFrom(a + 1, b + 1) + 1
        : Math.max(lengthFrom(a + 1, b), lengthFrom(a, b + 1))
    }
  }

  const places = new Set<number>()
  for (let a = 0, b = 0; a < letters.length && b < others.length;) {
    if (isSame(a, b)) {
      places.add(a++)
      b++
    } else if (lengthFrom(a + 1, b) >= lengthFrom(a, b + 1)) a++
    else b++
  }
  return places
}
