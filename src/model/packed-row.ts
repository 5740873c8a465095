import type { Attributes } from './attributes'

const CHUNK_BYTES = 64 * 1024
/** UTF-8 needs no more for one UTF-16 unit. */
const MOST_BYTES_PER_UNIT = 3
/** Enough for one person's identity, stored account and linked accounts. */
const KEPT_UNPACKED = 32
/** Packing costs time, and this many rows take only some 30 MB as they are. */
const ROWS_LEFT_UNPACKED = 40_000

// Shared as Node shares its pool of buffers: a chunk is freed with the last row in it.
let chunk = Buffer.alloc(0)
let used = 0

const recentlyUnpacked: PackedRow[] = []
let oldest = 0

/**
 * Can hold attributes as JSON outside the heap. As objects they take three times the room, and the garbage collector
 * wants more on top. Reading them then parses, so take `attributes` once for each row, and not for each name.
 */
export class PackedRow {
  readonly #bytes: Buffer | undefined
  readonly #start: number = 0
  readonly #end: number = 0
  #unpacked: Attributes | undefined

  /** `attributes` must not change afterwards. */
  constructor(attributes: Attributes, packs: boolean) {
    this.#unpacked = attributes
    if (!packs) return

    const json = JSON.stringify(attributes)
    const mostBytes = json.length * MOST_BYTES_PER_UNIT
    if (used + mostBytes > chunk.length) {
      chunk = Buffer.allocUnsafeSlow(Math.max(CHUNK_BYTES, mostBytes))
      used = 0
    }

    this.#bytes = chunk
    this.#start = used
    used += chunk.write(json, used)
    this.#end = used
    this.#keep(attributes)
  }

  get attributes(): Attributes {
    return (
      this.#unpacked ??
      this.#keep(JSON.parse(this.#bytes!.toString('utf8', this.#start, this.#end)) as Attributes)
    )
  }

  /** Other attributes, held in the same way. */
  derive(attributes: Attributes): PackedRow {
    return new PackedRow(attributes, this.#bytes !== undefined)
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
