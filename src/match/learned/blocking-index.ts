// Finds the few people who are worth comparing with an account: those with whom it shares the rarest keys.

/** A key that more people hold says too little to be worth following. */
const MOST_HOLDERS = 48
const RARITY = Array.from({ length: MOST_HOLDERS + 1 }, (_, holders) =>
  Math.log((MOST_HOLDERS + 1) / holders),
)

/** A slot of the table: a key, how many hold it, and the one holder's row or else the first of a chain of links. */
const [KEY, HOLDERS, FIRST, SLOT] = [0, 1, 2, 3]
/** A link: a row, and the next link or, at the end of the chain, the last row. */
const [ROW, NEXT, LINK] = [0, 1, 2]
const FULLEST = 0.7

/** A hash table in typed arrays: it has tens of keys for each person, and a Map would take eight times the room. */
export class BlockingIndex {
  private slots = new Int32Array(SLOT << 8)
  private keys = 0
  private links = new Int32Array(LINK << 8)
  private linksEnd = 0
  /** By row. It is all zeros between searches. */
  private weights = new Float32Array(1 << 8)

  add(row: number, keys: Iterable<number>): void {
    if (row >= this.weights.length) this.weights = new Float32Array(2 * row)

    for (const key of keys) {
      const slot = this.slotOf(key)
      const holders = this.slots[slot + HOLDERS]!
      if (holders > MOST_HOLDERS) continue

      this.slots[slot + KEY] = key
      this.slots[slot + HOLDERS] = holders + 1
      this.slots[slot + FIRST] = holders === 0 ? row : this.link(row, this.slots[slot + FIRST]!)
      if (holders === 0 && ++this.keys * SLOT > FULLEST * this.slots.length) this.spreadOut()
    }
  }

  /** At most `count` rows, the likeliest first. */
  rowsLike(keys: Iterable<number>, count: number): number[] {
    const { slots, links, weights } = this
    const rows: number[] = []

    for (const key of keys) {
      const slot = this.slotOf(key)
      const holders = slots[slot + HOLDERS]!
      if (holders > MOST_HOLDERS) continue

      for (let left = holders, next = slots[slot + FIRST]!; left > 0; left--) {
        const row = left > 1 ? links[next + ROW]! : next
        if (left > 1) next = links[next + NEXT]!
        if (weights[row] === 0) rows.push(row)
        weights[row]! += RARITY[holders]!
      }
    }

    const best = heaviest(rows, weights, count)
    for (const row of rows) weights[row] = 0
    return best
  }

  /** The key's slot, or else the free one that it would take. */
  private slotOf(key: number): number {
    const { slots } = this
    let slot = SLOT * (key & (slots.length / SLOT - 1))
    while (slots[slot + HOLDERS] !== 0 && slots[slot + KEY] !== key) slot = (slot + SLOT) % slots.length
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
    const old = this.slots
    this.slots = new Int32Array(2 * old.length)

    for (let slot = 0; slot < old.length; slot += SLOT) {
      if (old[slot + HOLDERS] === 0) continue
      const moved = this.slotOf(old[slot + KEY]!)
      for (let field = 0; field < SLOT; field++) this.slots[moved + field] = old[slot + field]!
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
