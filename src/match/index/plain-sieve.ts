// The sieve for a runtime without WebAssembly. It gives exactly what wasm/sieve.ts gives, one row at a time.
import * as at from './layout'
import type { Sieve } from './sieve'

export class PlainSieve implements Sieve {
  bytes = new Uint8Array(0)
  private view = new DataView(this.bytes.buffer)

  reserve(length: number): void {
    if (length <= this.bytes.length) return

    const larger = new Uint8Array(Math.max(length, Math.ceil(this.bytes.length * 1.5)))
    larger.set(this.bytes)
    this.bytes = larger
    this.view = new DataView(larger.buffer)
  }

  run(
    tileAt: number,
    rows: number,
    termsAt: number,
    termCount: number,
    startingCost: number,
    budget: number,
  ): number {
    const { bytes, view } = this
    let survivors = 0

    for (let row = 0; row < rows; row++) {
      let total = startingCost
      for (let term = 0; term < termCount && total <= budget; term++) {
        const cost = this.leastCost(termsAt + term * at.TERM_BYTES, tileAt + row)
        bytes[at.COSTS_AT + term * at.TILE_ROWS + row] = cost
        total += cost
      }
      if (total > budget) continue

      bytes[at.TOTALS_AT + row] = total
      view.setUint16(at.SURVIVORS_AT + 2 * survivors++, row, true)
    }
    return survivors
  }

  private leastCost(term: number, rowAt: number): number {
    const { bytes, view } = this
    let slot = rowAt + view.getUint32(term + at.TERM_COLUMNS, true)
    if (bytes[slot] === 0) return bytes[term + at.TERM_MISSING_COST]!
    if (bytes[slot] === at.OVERSIZE) return 0

    let least = at.HIGHEST_COST
    for (let left = bytes[term + at.TERM_SLOT_COUNT]!; left > 0 && bytes[slot] !== 0; left--) {
      least = Math.min(least, costOfValue(bytes, term, slot))
      slot += view.getUint32(term + at.TERM_SLOT_BYTES, true)
    }
    return least
  }
}

function costOfValue(bytes: Uint8Array, term: number, slot: number): number {
  const classes = term + at.TERM_CLASSES
  const classesEnd = classes + 2 * bytes[term + at.TERM_CLASS_COUNT]!
  let shared = 0
  for (let entry = classes; entry < classesEnd; entry += 2) {
    shared += Math.min(bytes[slot + (at.CLASSES_COLUMN + bytes[entry]!) * at.TILE_ROWS]!, bytes[entry + 1]!)
  }

  const onlyInTerm = Math.min(bytes[term + at.TERM_SIZE]! - shared, at.LAST_INDEX)
  const onlyInRow = Math.min(bytes[slot]! - shared, at.LAST_INDEX)
  const hasHead = bytes[slot + at.HEAD_COLUMN * at.TILE_ROWS] === bytes[term + at.TERM_HEAD]
  const tables = term + at.TERM_TABLES + (hasHead ? 3 * at.TABLE_BYTES : 0)

  if (onlyInRow >= bytes[tables + 2 * at.TABLE_BYTES + onlyInTerm]!) return bytes[term + at.TERM_CAP]!
  return Math.min(at.HIGHEST_COST, bytes[tables + onlyInTerm]! + bytes[tables + at.TABLE_BYTES + onlyInRow]!)
}
