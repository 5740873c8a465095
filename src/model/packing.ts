// Attributes as a few bytes outside the heap: each name as a number, and plain text as it is.
import type { Attributes } from './attributes'

const CHUNK_BYTES = 64 * 1024
/** UTF-8 needs no more for one UTF-16 unit. */
const MOST_BYTES_PER_UNIT = 3
const SEPARATOR = '\u001f'
/** Half of a surrogate pair would not survive UTF-8. */
// oxlint-disable-next-line no-control-regex
const NEEDS_JSON = /[\u001f\ud800-\udfff]/
const LENGTH_BYTES = 4

/** Shared as Node shares its pool of buffers: a chunk is freed with the last row in it. */
export class Chunk {
  private used = 0
  private readonly names: string[] = []
  private readonly numbers = new Map<string, number>()
  private bytes = Buffer.allocUnsafeSlow(CHUNK_BYTES)

  get isFull(): boolean {
    return this.used > 0.95 * CHUNK_BYTES
  }

  /** Gives the row's place. As JSON would, it leaves out what is undefined. */
  add(attributes: Attributes): number {
    const pieces: (string | number)[] = []
    for (const name of Object.keys(attributes)) {
      const value = attributes[name]
      if (typeof value === 'string' && !NEEDS_JSON.test(value)) pieces.push(this.numberOf(name), value)
      else if (value !== undefined) pieces.push(-this.numberOf(name), JSON.stringify(value))
    }
    const text = pieces.join(SEPARATOR)

    const place = this.used
    const start = place + LENGTH_BYTES
    if (start + text.length * MOST_BYTES_PER_UNIT > this.bytes.length)
      this.makeRoom(start + Buffer.byteLength(text))
    this.used = start + this.bytes.write(text, start)
    this.bytes.writeUInt32LE(this.used, place)
    return place
  }

  rowAt(place: number): Attributes {
    const pieces = this.bytes
      .toString('utf8', place + LENGTH_BYTES, this.bytes.readUInt32LE(place))
      .split(SEPARATOR)
    const attributes: Record<string, unknown> = {}

    for (let at = 1; at < pieces.length; at += 2) {
      const number = Number(pieces[at - 1])
      const name = this.names[Math.abs(number) - 1]!
      const value: unknown = number > 0 ? pieces[at] : JSON.parse(pieces[at]!)
      if (name === '__proto__') Object.defineProperty(attributes, name, { value, enumerable: true })
      else attributes[name] = value
    }
    return attributes
  }

  /** From 1, so that its sign can say whether the value is JSON. */
  private numberOf(name: string): number {
    let number = this.numbers.get(name)
    if (number === undefined) this.numbers.set(name, (number = this.names.push(name)))
    return number
  }

  private makeRoom(bytes: number): void {
    if (bytes > this.bytes.length) this.bytes = Buffer.concat([this.bytes], bytes)
  }
}
