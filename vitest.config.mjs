import { defineConfig } from 'vitest/config'
// Tests that are run by hand skip the build, and must not meet a stale page or sieve.
import './scripts/build-ui.mjs'
import './scripts/build-wasm.mjs'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 60_000,
    isolate: false,
    // The default leaves a core to the reporter, which on two cores is half the machine.
    maxWorkers: '100%',
  },
})
