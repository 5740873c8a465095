import levenshtein from 'talisman/metrics/levenshtein'

/** ` Did you mean "x"?` if one of `known` is close to `typed`, else nothing. `prefix` goes before it. */
export function didYouMean(typed: string, known: Iterable<string>, prefix = ''): string {
  let nearest: string | undefined
  let shortest = Math.max(2, Math.floor(typed.length / 3)) + 1

  for (const candidate of known) {
    const distance = levenshtein(typed.toLowerCase(), candidate.toLowerCase())
    if (distance < shortest) {
      nearest = candidate
      shortest = distance
    }
  }
  return nearest === undefined ? '' : ` Did you mean "${prefix}${nearest}"?`
}
