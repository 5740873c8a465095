// Compiles the match index's sieve to WebAssembly, as base64 in a file that the bundles and the tests import.
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const SOURCE = 'wasm/sieve.ts'
const TARGET = 'src/match/index/sieve.generated.json'
const INPUTS = [SOURCE, 'src/match/index/layout.ts', 'scripts/build-wasm.mjs']

const digest = INPUTS.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest(
  'hex',
)

// Loading the compiler takes longer than the rest of the build.
if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').includes(digest)) {
  const { main } = await import('assemblyscript/asc')
  const flags = '--outFile sieve.wasm --enable simd --runtime stub --importMemory --noAssert -O3'.split(' ')

  let binary
  const { error } = await main([SOURCE, ...flags], {
    stderr: process.stderr,
    writeFile: (_name, content) => (binary = content),
  })
  if (error) throw error
  writeFileSync(TARGET, `${JSON.stringify({ digest, wasm: Buffer.from(binary).toString('base64') })}\n`)
}
