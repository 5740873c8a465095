// Finds the few people who are worth comparing with an account: those with whom it shares the rarest keys.
import { lengthened } from './lengthened'

/** A key that more people hold says too little to be worth following. */
const MOST_HOLDERS = 48
const RARITY = Array.from({ length: MOST_HOLDERS + 1 }, (_, holders) =>
  Math.log((MOST_HOLDERS + 1) / holders),
)

/** What a slot holds beside its key. A number above 0 is the only holder's row + 1, and one below is minus a bucket's place. */
const [FREE, CROWDED] = [0, -1]
const FULLEST = 0.8
const FIRST_SIZE = 256
/** A bucket is a count and then that many rows. It moves to one of twice the size when it is full. */
const SMALLEST_BUCKET = 4

/** A weight grows with the number and the rarity of the shared keys. Gives whether to go on. */
type Visit = (row: number, weight: number) => boolean

/** A hash table in typed arrays: it has tens of keys for each person, and a Map would take ten times the room. */
export class BlockingIndex {
  /** A key, and then who holds it. */
  private slots = new Int32Array(2 * FIRST_SIZE)
  private slotsInUse = 0

  private buckets = new Int32Array(FIRST_SIZE)
  private bucketsEnd = SMALLEST_BUCKET
  /** By size, those that can be used again. */
  private readonly spareBuckets: number[][] = []
  /** By row. It is all zeros between searches. */
  private weights = new Float32Array(FIRST_SIZE)
  /** The rows that a search has come upon. */
  private met = new Int32Array(FIRST_SIZE + 1)

  /** A key that the row has already counts once. */
  add(row: number, keys: ArrayLike<number>): void {
    if (row >= this.weights.length) {
      this.weights = new Float32Array(2 * row)
      this.met = new Int32Array(2 * row + 1)
    }

    for (let at = 0; at < keys.length; at++) {
      const key = keys[at]!
      const slot = this.slotOf(key)
      const held = this.slots[slot + 1]!
      if (held === CROWDED || held === row + 1) continue

      this.slots[slot] = key
      this.slots[slot + 1] = held === FREE ? row + 1 : this.withHolder(held, row)
      if (held === FREE && 2 * ++this.slotsInUse > FULLEST * this.slots.length) this.spreadOut()
    }
  }

  /** Visits at most `count`, the likeliest first. */
  visitRowsLike(keys: ArrayLike<number>, count: number, visit: Visit): void {
    const { slots, buckets, weights, met } = this
    let found = 0

    for (let at = 0; at < keys.length; at++) {
      const held = slots[this.slotOf(keys[at]!) + 1]!
      if (held === FREE || held === CROWDED || isRepeat(keys, at)) continue

      const holders = held > 0 ? 1 : buckets[-held]!
      const rarity = RARITY[holders]!
      for (let left = holders; left > 0; left--) {
        const row = held > 0 ? held - 1 : buckets[left - held]!
        const weight = weights[row]!
        // With no branch, since the processor could not foresee it.
        met[found] = row
        found += Number(weight === 0)
        weights[row] = weight + rarity
      }
    }

    for (const row of heaviest(met, found, weights, count)) if (!visit(row, weights[row]!)) break
    for (let at = 0; at < found; at++) weights[met[at]!] = 0
  }

  /** The key's slot, or else the free one that it would take. */
  private slotOf(key: number): number {
    const { slots } = this
    const last = slots.length - 1
    let slot = (key << 1) & last
    while (slots[slot + 1] !== FREE && slots[slot] !== key) slot = (slot + 2) & last
    return slot
  }

  /** What a slot holds once it has that row too. */
  private withHolder(held: number, row: number): number {
    let bucket = -held
    if (held > 0) {
      bucket = this.newBucket(SMALLEST_BUCKET)
      this.buckets[bucket] = 1
      this.buckets[bucket + 1] = held - 1
    }

    const holders = this.buckets[bucket]!
    for (let at = holders; at > 0; at--) if (this.buckets[bucket + at] === row) return held
    if (holders === MOST_HOLDERS) return CROWDED

    const size = holders + 1
    const isFull = size >= SMALLEST_BUCKET && (size & holders) === 0
    if (isFull) {
      const larger = this.newBucket(Math.min(2 * size, MOST_HOLDERS + 1))
      this.buckets.copyWithin(larger, bucket, bucket + size)
      ;(this.spareBuckets[size] ??= []).push(bucket)
      bucket = larger
    }
    this.buckets[bucket] = size
    this.buckets[bucket + size] = row
    return -bucket
  }

  private newBucket(size: number): number {
    const spare = this.spareBuckets[size]?.pop()
    if (spare !== undefined) return spare

    if (this.bucketsEnd + size > this.buckets.length)
      this.buckets = lengthened(this.buckets, 2 * this.buckets.length)
    return (this.bucketsEnd += size) - size
  }

  private spreadOut(): void {
    const { slots } = this
    this.slots = new Int32Array(2 * slots.length)

    for (let old = 0; old < slots.length; old += 2) {
      if (slots[old + 1] === FREE) continue
      const slot = this.slotOf(slots[old]!)
      this.slots[slot] = slots[old]!
      this.slots[slot + 1] = slots[old + 1]!
    }
  }
}

function isRepeat(keys: ArrayLike<number>, at: number): boolean {
  for (let earlier = 0; earlier < at; earlier++) if (keys[earlier] === keys[at]) return true
  return false
}

/** Of equal ones, the first stay. */
function heaviest(rows: Int32Array, end: number, weights: Float32Array, count: number): number[] {
  const best: number[] = []

  for (let at = 0; at < end; at++) {
    const row = rows[at]!
    const weight = weights[row]!
    if (best.length === count && weight <= weights[best[count - 1]!]!) continue

    let place = Math.min(best.length, count - 1)
    for (; place > 0 && weights[best[place - 1]!]! < weight; place--) best[place] = best[place - 1]!
    best[place] = row
  }
  return best
}
