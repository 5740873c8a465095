import { comparisonKey, localPartOf } from './comparison-key'

/** Gives a test of whether an entry of `reservedValues` matches all of a value, or all of its local part. */
export function reservedTest(entries: readonly string[]): (value: string) => boolean {
  if (entries.length === 0) return () => false

  const keys = entries.map(comparisonKey)
  const words = new Set(keys.filter((key) => !key.includes('*')))
  const wildcards = keys.filter((key) => key.includes('*')).map((key) => key.split('*'))
  const isReserved = (key: string) => words.has(key) || wildcards.some((pieces) => fits(key, pieces))

  return (value) => {
    const key = comparisonKey(value)
    return isReserved(key) || isReserved(localPartOf(key))
  }
}

/** `pieces` are the texts around the stars. Unlike a regular expression, this never backtracks. */
function fits(key: string, [first = '', ...pieces]: readonly string[]): boolean {
  const last = pieces.pop() ?? ''
  if (!key.startsWith(first) || !key.endsWith(last)) return false

  let from = first.length
  for (const piece of pieces) {
    const at = key.indexOf(piece, from)
    if (at < 0) return false
    from = at + piece.length
  }
  return from <= key.length - last.length
}
