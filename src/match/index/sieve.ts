import compiled from './sieve.generated.json'

/** Finds the rows that may still match. It owns the memory that layout.ts describes. */
export interface Sieve {
  /** A new array after each `reserve`. */
  readonly bytes: Uint8Array
  /** Makes the memory at least this long. New bytes are zero. */
  reserve(length: number): void
  /** Lists the rows of the tile whose costs add up to no more than the budget, and gives their number. */
  run(
    tileAt: number,
    rows: number,
    termsAt: number,
    termCount: number,
    startingCost: number,
    budget: number,
  ): number
}

/** The part of the global that we use. Node's types leave it to the browser's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: { sieve: Sieve['run'] } }
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number }
}

const PAGE_BYTES = 64 * 1024

let compiledModule: object | undefined

export function newSieve(): Sieve {
  compiledModule ??= new WebAssembly.Module(Buffer.from(compiled.wasm, 'base64'))
  const memory = new WebAssembly.Memory({ initial: 1 })
  const { exports } = new WebAssembly.Instance(compiledModule, { env: { memory } })

  const sieve = {
    bytes: new Uint8Array(memory.buffer),
    run: exports.sieve,
    reserve(length: number) {
      if (length <= sieve.bytes.length) return
      memory.grow(Math.ceil((length - sieve.bytes.length) / PAGE_BYTES))
      sieve.bytes = new Uint8Array(memory.buffer)
    },
  }
  return sieve
}
