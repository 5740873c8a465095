import { expect, test } from 'vitest'
import { measureQuality } from '../../src/offline/quality'

const row = (accountId, outcome, identity) => ({
  source: 'HR',
  accountId,
  outcome,
  identity,
  how: null,
  candidates: [],
})
const RESULTS = [row('1', 'linked', 'mara'), row('2', 'created', 'wen.liu'), row('3', 'linked', 'wen.liu')]
const precisionBy = (labels) =>
  measureQuality(RESULTS, new Map([['HR', new Map(Object.entries(labels))]])).precision

test("a match between a stranger's two accounts is beyond a truth file that says nobody for both", () => {
  expect(precisionBy({ 1: 'mara', 2: '', 3: '' })).toBe(1)
})

test('it is wrong if the truth names someone else, or knows that new person', () => {
  expect(precisionBy({ 1: 'mara', 2: '', 3: 'theo' })).toBe(0.5)
  expect(precisionBy({ 1: 'mara', 2: 'wen.liu', 3: '' })).toBe(0.5)
})
