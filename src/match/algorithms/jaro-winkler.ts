const BOOST_FROM = 0.7
const LONGEST_PREFIX = 4
const BITS = 32

/** From 0 to 1. Nothing is normalised: case, accents and spaces count. */
export function jaroWinkler(a: string, b: string): number {
  if (!a || !b) return 0
  if (a === b) return 1

  const similarity = a.length <= BITS && b.length <= BITS ? bitParallelJaro(a, b) : plainJaro(a, b)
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
export function plainJaro(a: string, b: string): number {
  const window = windowFor(a, b)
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
  return jaroFrom(a, b, pairedInA.length, outOfOrder)
}

/** For each character, its places in `b` as bits. All zero between calls. */
const placesInB = new Int32Array(0x10000)

/** The same for texts of up to 32 characters, with one bit for each place and no inner loop. */
export function bitParallelJaro(a: string, b: string): number {
  const window = windowFor(a, b)
  if (window < 0) return 0
  for (let j = 0; j < b.length; j++) placesInB[b.charCodeAt(j)]! |= 1 << j

  let inReach = (2 << window) - 1
  let pairedInA = 0
  let pairedInB = 0
  let pairs = 0
  for (let i = 0; i < a.length; i++) {
    const free = placesInB[a.charCodeAt(i)]! & inReach & ~pairedInB
    if (free !== 0) {
      pairedInB |= lowestBit(free)
      pairedInA |= 1 << i
      pairs++
    }
    inReach = (inReach << 1) | Number(i < window)
  }

  let outOfOrder = 0
  for (; pairedInA !== 0; pairedInA ^= lowestBit(pairedInA), pairedInB ^= lowestBit(pairedInB)) {
    const code = a.charCodeAt(BITS - 1 - Math.clz32(lowestBit(pairedInA)))
    if ((placesInB[code]! & lowestBit(pairedInB)) === 0) outOfOrder++
  }

  for (let j = 0; j < b.length; j++) placesInB[b.charCodeAt(j)] = 0
  return jaroFrom(a, b, pairs, outOfOrder)
}

function lowestBit(bits: number): number {
  return bits & (~bits + 1)
}

function windowFor(a: string, b: string): number {
  return Math.floor(Math.max(a.length, b.length) / 2) - 1
}

function jaroFrom(a: string, b: string, pairs: number, outOfOrder: number): number {
  return pairs === 0 ? 0 : (pairs / a.length + pairs / b.length + (pairs - outOfOrder / 2) / pairs) / 3
}
