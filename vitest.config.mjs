import { defineConfig } from 'vitest/config'
// Tests that are run by hand skip the build, and must not meet a stale sieve.
import './scripts/build-wasm.mjs'

export default defineConfig({
  test: { include: ['test/**/*.test.ts'], testTimeout: 60_000, isolate: false },
})
