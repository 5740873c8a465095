import type { Attributes } from './attributes'
import { Chunk } from './packing'

/** Enough for one person's identity, stored account and linked accounts. */
const KEPT_UNPACKED = 32
/** Packing costs time, and this many rows take only some 30 MB as they are. */
const ROWS_LEFT_UNPACKED = 40_000

let chunk: Chunk | undefined

const recentlyUnpacked: PackedRow[] = []
let oldest = 0

/**
 * Can hold attributes outside the heap. As objects they take five times the room, and the garbage collector
 * wants more on top. Reading them then parses, so take `attributes` once for each row, and not for each name.
 */
export class PackedRow {
  readonly #chunk: Chunk | undefined
  readonly #place: number = 0
  #unpacked: Attributes | undefined

  /** `attributes` must not change afterwards. */
  constructor(attributes: Attributes, packs: boolean) {
    this.#unpacked = attributes
    if (!packs) return

    if (!chunk || chunk.isFull) chunk = new Chunk()
    this.#chunk = chunk
    this.#place = chunk.add(attributes)
    this.#keep(attributes)
  }

  get attributes(): Attributes {
    return this.#unpacked ?? this.#keep(this.#chunk!.rowAt(this.#place))
  }

  /** Other attributes, held in the same way. */
  derive(attributes: Attributes): PackedRow {
    return new PackedRow(attributes, this.#chunk !== undefined)
  }

  #keep(attributes: Attributes): Attributes {
    const evicted = recentlyUnpacked[oldest]
    if (evicted) evicted.#unpacked = undefined
    recentlyUnpacked[oldest] = this
    oldest = (oldest + 1) % KEPT_UNPACKED

    this.#unpacked = attributes
    return attributes
  }
}

/** V8 sizes all objects of a class for the largest, so rows with fields of their own have their own class. */
class RowWithFields extends PackedRow {}

/** Makes one command's rows, and packs them once there are many. */
export class RowMaker {
  constructor(private leftUnpacked = ROWS_LEFT_UNPACKED) {}

  /** So many are about to come that none is worth leaving as it is. */
  expect(rows: number): void {
    if (rows > ROWS_LEFT_UNPACKED) this.leftUnpacked = 0
  }

  make<const Fields extends object>(fields: Fields, attributes: Attributes): Fields & PackedRow {
    return Object.assign(new RowWithFields(attributes, this.leftUnpacked-- <= 0), fields)
  }
}

export function changedRow<Row extends PackedRow>(
  row: Row,
  changes: Partial<Row>,
  attributes = row.attributes,
): Row {
  return Object.assign(new RowWithFields(attributes, false), row, changes)
}
