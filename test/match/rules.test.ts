import { expect, test } from 'vitest'
import { provesSameness } from '../../src/match/exactness'
import { WeightedRules } from '../../src/match/weighted-rules'
import { Notices } from '../../src/model/notices'
import { configWith } from '../support/config'
import { scan } from '../support/scan'

const rule = (attribute, fusionScore, more = {}) => ({ attribute, algorithm: 'dice', fusionScore, ...more })
const rulesOf = (matchingConfigs, more = {}) =>
  new WeightedRules(configWith({ matchingConfigs, fusionAverageScore: 60, ...more }), 0, new Notices())

function compare(matchingConfigs, a, b) {
  const rules = rulesOf(matchingConfigs)
  return rules.compare(rules.profileOf(a), rules.profileOf(b))
}

test('the combined score is the mean by weight, and a rule need not pass', () => {
  const { score, isMatch, evidence } = compare(
    [rule('a', 60), rule('b', 30)],
    { a: 'same', b: 'night' },
    { a: 'same', b: 'nacht' },
  )

  expect([score, isMatch]).toEqual([75, true])
  expect(evidence).toMatchObject([
    { score: 100, weightedScore: 66.67, passes: true },
    { score: 25, weightedScore: 8.33, passes: false },
  ])
})

test.each([
  ['is skipped', {}, { score: 100, isMatch: true, isExact: false }],
  ['scores 0 if it may not be skipped', { skipMatchIfMissing: false }, { score: 66.67, isMatch: true }],
  ['ends the match if it is mandatory', { mandatory: true }, { isMatch: false }],
])('a rule on a missing value %s', (_, more, expected) => {
  expect(
    compare([rule('a', 60), rule('b', 30, more)], { a: 'same', b: ' ' }, { a: 'same', b: ' ' }),
  ).toMatchObject(expected)
})

test('with every rule skipped, nothing matches, even at a threshold of 0', () => {
  const rules = rulesOf([rule('a', 50), rule('b', 50, { algorithm: 'unknown' })], { fusionAverageScore: 0 })

  expect(rules.matchScore(rules.profileOf({ b: 'x' }), rules.profileOf({ b: 'x' }))).toBeUndefined()
})

test('a phonetic 100 is not exact', () => {
  const bySound = [rule('a', 50, { algorithm: 'double-metaphone' })]

  expect(compare(bySound, { a: 'Daniel' }, { a: 'Daniela' })).toMatchObject({ score: 100, isExact: false })
  expect(compare(bySound, { a: 'DANIEL' }, { a: 'Daniel' })).toMatchObject({ score: 100, isExact: true })
})

test("a value that only one of the candidate's accounts has can match, but never exactly", () => {
  const rules = rulesOf([rule('last', 50)])
  const comparison = rules.compare(
    rules.profileOf({ last: 'Dahl' }),
    rules.profileOf({ last: 'Roos' }, [{ last: 'Dahl' }]),
  )

  expect(comparison).toMatchObject({
    score: 100,
    isMatch: true,
    isExact: false,
    evidence: [{ candidateValue: 'Dahl' }],
  })
})

test.each([
  'N/A',
  'un-known',
  '000-00-0000',
  'xxx',
  '123-45-6789',
  '1900-01-01',
  '31/12/9999',
  '1.1.1970 00:00',
  '18991230',
  '1 Jan 1900',
  '1901-01-01T00:00:00.000Z',
  '--',
  'temp',
])('%s proves nothing', (value) => {
  expect(provesSameness(['TEMP'])(value, value)).toBe(false)
})

test.each([
  ["Zoë O'Neil", 'zoe oneil', true],
  ['1970-01-02', '1970/01/02', true],
  ['Li', 'LI', true],
  ['李明', '李鸣', false],
  ['Иван', 'Ivan', false],
])('%s and %s are the same: %s', (a, b, expected) => {
  expect(provesSameness([])(a, b)).toBe(expected)
})

test('the scan keeps the best k, ties by id, and counts exact matches beyond them', () => {
  const rules = rulesOf([rule('a', 50)])
  const known = { e: 'jensen', d: 'jensens', c: 'jensen', b: 'okoro', a: 'jensen' }
  const entries = Object.entries(known).map(([id, a]) => ({
    id,
    subject: id,
    profile: rules.profileOf({ a }),
  }))
  const { best, exact } = scan(rules, entries, { newcomer: rules.profileOf({ a: 'jensen' }), k: 2 })

  expect(best.map(({ subject }) => subject)).toEqual(['a', 'c'])
  expect(exact.map(({ subject }) => subject)).toEqual(['a', 'c', 'e'])
})
