import type { Sieve } from './sieve'
import compiled from './sieve.generated.json'

/** The part of the global that we use. Node's types leave it to the browser's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: { sieve: Sieve['run'] } }
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number }
}

const PAGE_BYTES = 64 * 1024

let compiledModule: object | undefined

/** Nothing if this runtime has no WebAssembly, no SIMD, or no address space for a memory. */
export function simdSieve(): Sieve | undefined {
  try {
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
  } catch {
    return undefined
  }
}
