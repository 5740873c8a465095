import { expect, test } from 'vitest'
import { configWith } from '../support/config'

test.each([
  [{}, '2.1'],
  [{ fusionEnableAutoMerge: false }, '2.2'],
  [{ resetAccounts: null, fusionManualReviewScore: '' }, '2.1'],
  [{ ngVersion: '2.1', fusionManualReviewScore: 70 }, '2.1'],
  [{ ngVersion: 2.2 }, '2.2'],
])('%j is of version %s', (settings, version) => {
  expect(configWith(settings).ngVersion).toBe(version)
})
