/** A text with its pairs of adjacent characters, each pair as one number, sorted. */
export interface Bigrams {
  readonly text: string
  readonly pairs: readonly number[]
}

export function bigramsOf(text: string): Bigrams {
  const pairs = Array.from(
    { length: Math.max(0, text.length - 1) },
    (_, at) => text.charCodeAt(at) * 0x10000 + text.charCodeAt(at + 1),
  )
  return { text, pairs: pairs.sort((a, b) => a - b) }
}

/** From 0 to 1. A pair that both texts hold twice counts twice. */
export function dice(a: Bigrams, b: Bigrams): number {
  if (!a.text || !b.text) return 0
  if (a.text === b.text) return 1
  if (a.pairs.length === 0 || b.pairs.length === 0) return 0

  let shared = 0
  let next = 0
  for (const pair of a.pairs) {
    while ((b.pairs[next] ?? Infinity) < pair) next++
    if (b.pairs[next] === pair) {
      shared++
      next++
    }
  }
  return (2 * shared) / (a.pairs.length + b.pairs.length)
}
