// Finds the few people who are worth comparing with an account: those with whom it shares the rarest keys.

/** A key that more people hold says too little to be worth following. */
const MOST_HOLDERS = 48
const ENTRIES_PER_CHUNK = 1 << 16
const ENTRIES_PER_BUCKET = 4
const END = 0

/**
 * A hash table from keys to rows, chained through typed arrays: it has tens of entries for each person, and a Map would
 * take eight times the room. An entry is a key, a row and the next entry of its bucket.
 */
export class BlockingIndex {
  private buckets = new Int32Array(1 << 8)
  private readonly chunks: Int32Array[] = []
  /** Entry 0 is not used, so that 0 can end a chain. */
  private entries = 1
  private readonly holders: number[] = []

  add(row: number, keys: Iterable<number>): void {
    for (const key of keys) {
      const holders = this.holdersOf(key)
      if (holders > MOST_HOLDERS) continue

      if (this.entries >= this.chunks.length * ENTRIES_PER_CHUNK)
        this.chunks.push(new Int32Array(3 * ENTRIES_PER_CHUNK))
      const entry = this.entries++
      const chunk = this.chunkOf(entry)
      chunk[placeOf(entry)] = key
      chunk[placeOf(entry) + 1] = row
      this.link(entry)
    }
    if (this.entries > ENTRIES_PER_BUCKET * this.buckets.length) this.spreadOut()
  }

  /** At most `count` rows, the likeliest first. */
  rowsLike(keys: Iterable<number>, count: number): number[] {
    const weights = new Map<number, number>()

    for (const key of keys) {
      const holders = this.holdersOf(key)
      if (holders > MOST_HOLDERS) continue

      const rarity = Math.log((MOST_HOLDERS + 1) / holders)
      for (let at = 0; at < holders; at++) {
        const row = this.holders[at]!
        weights.set(row, (weights.get(row) ?? 0) + rarity)
      }
    }
    return heaviest(weights, count)
  }

  /** Gives their number, and leaves their rows in `holders`. */
  private holdersOf(key: number): number {
    let count = 0
    for (let entry = this.buckets[key & (this.buckets.length - 1)]!; entry !== END;) {
      const chunk = this.chunkOf(entry)
      const place = placeOf(entry)
      if (chunk[place] === key) this.holders[count++] = chunk[place + 1]!
      entry = chunk[place + 2]!
    }
    return count
  }

  private link(entry: number): void {
    const chunk = this.chunkOf(entry)
    const bucket = chunk[placeOf(entry)]! & (this.buckets.length - 1)
    chunk[placeOf(entry) + 2] = this.buckets[bucket]!
    this.buckets[bucket] = entry
  }

  private spreadOut(): void {
    this.buckets = new Int32Array(4 * this.buckets.length)
    for (let entry = 1; entry < this.entries; entry++) this.link(entry)
  }

  private chunkOf(entry: number): Int32Array {
    return this.chunks[entry >>> 16]!
  }
}

function placeOf(entry: number): number {
  return 3 * (entry & (ENTRIES_PER_CHUNK - 1))
}

function heaviest(weights: Map<number, number>, count: number): number[] {
  const sorted = Float64Array.from(weights.values()).sort()
  const least = sorted[Math.max(0, sorted.length - count)] ?? 0

  const above: number[] = []
  const tied: number[] = []
  for (const [row, weight] of weights) {
    if (weight > least) above.push(row)
    else if (weight === least) tied.push(row)
  }
  return above.concat(tied).slice(0, count)
}
