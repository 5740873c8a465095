const BOOST_FROM = 0.7
const LONGEST_PREFIX = 4
/** From 0 to 1. Nothing is normalised: case, accents and spaces count. */
export function jaroWinkler(a: string, b: string): number {
  if (!a || !b) return 0
  if (a === b) return 1

  const similarity = jaro(a, b)
  if (similarity < BOOST_FROM) return similarity
  return similarity + commonPrefixLength(a, b, LONGEST_PREFIX) * 0.1 * (1 - similarity)
}

export function commonPrefixLength(a: string, b: string, longest: number): number {
  const end = Math.min(a.length, b.length, longest)
  let length = 0
  while (length < end && a.charCodeAt(length) === b.charCodeAt(length)) length++
  return length
}

/** Each character of `a` pairs with the first equal, unpaired one of `b` that is near enough. */
function jaro(a: string, b: string): number {
  const window = Math.floor(Math.max(a.length, b.length) / 2) - 1
  const isPairedInB: boolean[] = Array<boolean>(b.length).fill(false)
  const pairedInA: number[] = []

  for (let i = 0; i < a.length; i++) {
    const code = a.charCodeAt(i)
    const last = Math.min(i + window, b.length - 1)
    for (let j = Math.max(0, i - window); j <= last; j++) {
      if (isPairedInB[j] || b.charCodeAt(j) !== code) continue
      isPairedInB[j] = true
      pairedInA.push(code)
      break
    }
  }

  let outOfOrder = 0
  for (let j = 0, next = 0; j < b.length; j++) {
    if (isPairedInB[j] && b.charCodeAt(j) !== pairedInA[next++]) outOfOrder++
  }
  const pairs = pairedInA.length
  return pairs === 0 ? 0 : (pairs / a.length + pairs / b.length + (pairs - outOfOrder / 2) / pairs) / 3
}
