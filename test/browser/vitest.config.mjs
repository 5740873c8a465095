// These need Chromium, so they are no part of `npm test`.
import { defineConfig } from 'vitest/config'
import '../../scripts/build-ui.mjs'

export default defineConfig({
  test: {
    include: ['test/browser/*.browser.ts'],
    testTimeout: 120_000,
    expect: { poll: { timeout: 15_000 } },
  },
})
