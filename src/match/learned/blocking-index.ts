// Finds the few people who are worth comparing with an account: those with whom it shares the rarest keys.

/** A key that more people hold says too little to be worth following. */
const MOST_HOLDERS = 48
const RARITY = Array.from({ length: MOST_HOLDERS + 1 }, (_, holders) =>
  Math.log((MOST_HOLDERS + 1) / holders),
)

/** A link: a row, and the next link or, at the end of the chain, the last row. */
const [ROW, NEXT, LINK] = [0, 1, 2]
const FULLEST = 0.8
const FIRST_SIZE = 256

export interface BlockedRow {
  readonly row: number
  /** Grows with the number and the rarity of the shared keys. */
  readonly weight: number
}

/** A hash table in typed arrays: it has tens of keys for each person, and a Map would take ten times the room. */
export class BlockingIndex {
  // By slot: a key, how many hold it, and the one holder's row or else the first of a chain of links.
  private keys = new Int32Array(FIRST_SIZE)
  private holders = new Uint8Array(FIRST_SIZE)
  private firsts = new Int32Array(FIRST_SIZE)
  private slotsInUse = 0

  private links = new Int32Array(FIRST_SIZE)
  private linksEnd = 0
  /** By row. It is all zeros between searches. */
  private weights = new Float32Array(FIRST_SIZE)

  add(row: number, keys: Iterable<number>): void {
    if (row >= this.weights.length) this.weights = new Float32Array(2 * row)

    for (const key of keys) {
      const slot = this.slotOf(key)
      const holders = this.holders[slot]!
      if (holders > MOST_HOLDERS) continue

      this.keys[slot] = key
      this.holders[slot] = holders + 1
      this.firsts[slot] = holders === 0 ? row : this.link(row, this.firsts[slot]!)
      if (holders === 0 && ++this.slotsInUse > FULLEST * this.keys.length) this.spreadOut()
    }
  }

  /** At most `count`, the likeliest first. */
  rowsLike(keys: Iterable<number>, count: number): BlockedRow[] {
    const { links, weights } = this
    const rows: number[] = []

    for (const key of keys) {
      const slot = this.slotOf(key)
      const holders = this.holders[slot]!
      if (holders > MOST_HOLDERS) continue

      for (let left = holders, next = this.firsts[slot]!; left > 0; left--) {
        const row = left > 1 ? links[next + ROW]! : next
        if (left > 1) next = links[next + NEXT]!
        if (weights[row] === 0) rows.push(row)
        weights[row]! += RARITY[holders]!
      }
    }

    const best = heaviest(rows, weights, count).map((row) => ({ row, weight: weights[row]! }))
    for (const row of rows) weights[row] = 0
    return best
  }

  /** The key's slot, or else the free one that it would take. */
  private slotOf(key: number): number {
    const { keys, holders } = this
    const last = keys.length - 1
    let slot = key & last
    while (holders[slot] !== 0 && keys[slot] !== key) slot = (slot + 1) & last
    return slot
  }

  private link(row: number, next: number): number {
    if (this.linksEnd === this.links.length) {
      const longer = new Int32Array(2 * this.links.length)
      longer.set(this.links)
      this.links = longer
    }
    const link = this.linksEnd
    this.links[link + ROW] = row
    this.links[link + NEXT] = next
    this.linksEnd += LINK
    return link
  }

  private spreadOut(): void {
    const { keys, holders, firsts } = this
    this.keys = new Int32Array(2 * keys.length)
    this.holders = new Uint8Array(2 * keys.length)
    this.firsts = new Int32Array(2 * keys.length)

    for (let old = 0; old < keys.length; old++) {
      if (holders[old] === 0) continue
      const slot = this.slotOf(keys[old]!)
      this.keys[slot] = keys[old]!
      this.holders[slot] = holders[old]!
      this.firsts[slot] = firsts[old]!
    }
  }
}

/** Of equal ones, the first stay. */
function heaviest(rows: readonly number[], weights: Float32Array, count: number): number[] {
  const best: number[] = []

  for (const row of rows) {
    const weight = weights[row]!
    if (best.length === count && weight <= weights[best[count - 1]!]!) continue

    let place = Math.min(best.length, count - 1)
    for (; place > 0 && weights[best[place - 1]!]! < weight; place--) best[place] = best[place - 1]!
    best[place] = row
  }
  return best
}
