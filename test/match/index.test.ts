import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { TILE_ROWS } from '../../src/match/index/layout'
import { MatchIndex } from '../../src/match/index/match-index'
import { WeightedRules } from '../../src/match/weighted-rules'
import { Notices } from '../../src/model/notices'
import { finish } from '../../src/model/steps'
import { configWith } from '../support/config'
import { scan } from '../support/scan'

/** `INDEX_RUNS=20000 npx vitest run test/match/index` looks much harder. */
const RUNS = Number(process.env.INDEX_RUNS ?? 100)
const BOUNDED = ['jaro-winkler', 'dice', 'lig3', 'double-metaphone', 'name-matcher', 'binary']

const rulesOf = (settings) => new WeightedRules(configWith(settings), 0, new Notices())
const textOver = (letters, limits) => fc.string({ unit: fc.constantFrom(...letters), ...limits })

// Small alphabets make near misses, anagrams and ties common.
const anyText = fc.oneof(
  { weight: 6, arbitrary: textOver('aabnnorS  ', { maxLength: 9 }) },
  { weight: 3, arbitrary: textOver('0119-', { minLength: 4, maxLength: 10 }) },
  { weight: 2, arbitrary: textOver("aAéÉß'.иванИ李明😀\u0301 ", { maxLength: 7 }) },
  { weight: 1, arbitrary: textOver('abcdefgh ijklmnop', { minLength: 20, maxLength: 70, size: 'max' }) },
  { weight: 1, arbitrary: fc.string({ unit: 'grapheme', maxLength: 5 }) },
)

/** A family of values that are one or two slips apart, with some that are missing, lists or very long. */
const valuesLike = (base) =>
  fc.oneof(
    { weight: 8, arbitrary: fc.constant(base) },
    {
      weight: 12,
      arbitrary: fc
        .tuple(fc.nat(base.length), fc.nat(2), textOver('an1 ', { maxLength: 2 }))
        .map(([at, cut, put]) => base.slice(0, at) + put + base.slice(at + cut)),
    },
    { weight: 3, arbitrary: fc.nat(base.length).map((at) => base.slice(at) + base.slice(0, at)) },
    { weight: 6, arbitrary: anyText },
    { weight: 4, arbitrary: fc.constantFrom(undefined, null, ' ', '...', 7, []) },
    { weight: 1, arbitrary: fc.constant([base, 'b']) },
    {
      weight: 1,
      arbitrary: fc.constantFrom(base.padEnd(254, 'ab'), base.padEnd(255, 'ab'), `${base} a b n o r s`),
    },
  )

const anyRule = fc.record({
  attribute: fc.constantFrom('a', 'b'),
  algorithm: fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...BOUNDED) },
    fc.constantFrom('custom', 'custom', 'unknown'),
  ),
  customVelocityExpression: fc.constantFrom(
    '#if($accountValue.length == $candidateValue.length)100#end',
    '60',
    '$Datefns.getYear($accountValue)',
  ),
  fusionScore: fc.oneof(fc.integer({ min: 0, max: 100 }), fc.constantFrom(0, 80, 100, 33.3)),
  mandatory: fc.constantFrom(false, false, false, true),
  skipMatchIfMissing: fc.constantFrom(true, true, false),
  skipMatchIfThresholdNotMet: fc.constantFrom(false, false, true),
  ignoreCase: fc.constantFrom(false, false, true),
})

const canMatch = (rules) => rules.some(isKnown) && rules.every((rule) => isKnown(rule) || !rule.mandatory)
const isKnown = ({ algorithm }) => algorithm !== 'unknown'

const anyCase = fc.tuple(anyText, anyText).chain(([a, b]) => {
  const values = fc.record({ a: valuesLike(a), b: valuesLike(b) })
  return fc.record({
    matchingConfigs: fc.array(anyRule, { minLength: 1, maxLength: 4 }).filter(canMatch),
    fusionAverageScore: fc.oneof(fc.integer({ min: 0, max: 100 }), fc.constantFrom(0, 80, 90, 99.5, 100)),
    linkMargin: fc.option(fc.integer({ min: 1, max: 30 })),
    matchAllAccounts: fc.boolean(),
    k: fc.integer({ min: 1, max: 4 }),
    people: fc.array(fc.record({ values, accounts: fc.array(values, { maxLength: 4 }) }), {
      minLength: 8,
      maxLength: 24,
    }),
  })
})

/** Each person in turn is searched for and then added, as peers are. Then all are searched for at once. */
function expectSameAsScan({ people, k, linkMargin = null, ...settings }, { fillerAfterEach = 0 } = {}) {
  const linkScore = settings.fusionAverageScore + linkMargin
  const links = linkMargin &&
    linkScore <= 100 && { fusionEnableAutoMerge: true, fusionAutoMergeScore: linkScore }
  const rules = rulesOf({ ...settings, ...links })
  const index = new MatchIndex(rules)
  const entries = []
  const add = (profile) => {
    const entry = { subject: entries.length, id: String(entries.length % 7), profile }
    index.add(entry)
    entries.push(entry)
  }

  for (const [turn, { values, accounts }] of people.entries()) {
    const search = { newcomer: rules.profileOf(values), k, isAllowed: (subject) => subject % 11 !== turn }
    const expected = scan(rules, entries, search)
    expect(finish(index.search([search]))).toEqual([expected])

    add(rules.profileOf(values, settings.matchAllAccounts ? accounts : undefined))
    for (let added = 0; added < fillerAfterEach; added++) add(rules.profileOf({}))
  }

  const batch = people.map(({ values }) => ({ newcomer: rules.profileOf(values), k }))
  const expected = batch.map((search) => scan(rules, entries, search))
  expect(finish(index.search(batch))).toEqual(expected)
}

test('the index finds what the scan finds', { timeout: RUNS * 600 }, () => {
  fc.assert(
    fc.property(anyCase, (each) => expectSameAsScan(each)),
    { seed: 1, numRuns: RUNS },
  )
})

test('it does so across tiles, where the bar rises', { timeout: RUNS * 600 }, () => {
  const spreadOut = fc.property(anyCase, (each) =>
    expectSameAsScan({ ...each, people: each.people.slice(0, 10) }, { fillerAfterEach: TILE_ROWS / 3 }),
  )
  fc.assert(spreadOut, { seed: 2, numRuns: Math.ceil(RUNS / 10) })
})

test.each(BOUNDED)(
  '%s keeps a pair that only just reaches the threshold',
  { timeout: RUNS * 600 },
  (algorithm) => {
    const anyPair = anyText.chain((base) => fc.tuple(valuesLike(base), valuesLike(base), fc.boolean()))

    const isKept = fc.property(anyPair, ([a, b, mandatory]) => {
      const measure = rulesOf({ matchingConfigs: [{ attribute: 'a', algorithm }] })
      const { score } = measure.compare(measure.profileOf({ a }), measure.profileOf({ a: b }))
      const matchingConfigs = [{ attribute: 'a', algorithm, fusionScore: score, mandatory }]
      expectSameAsScan({
        matchingConfigs,
        fusionAverageScore: score,
        k: 1,
        people: [{ values: { a: b } }, { values: { a } }],
      })
    })
    fc.assert(isKept, { seed: 3, numRuns: RUNS })
  },
)

test.each(BOUNDED)(
  '%s, skipped below its threshold, costs no later row its place among the best',
  (algorithm) => {
    const matchingConfigs = [
      { attribute: 'a', algorithm: 'jaro-winkler', fusionScore: 10 },
      { attribute: 'b', algorithm, fusionScore: 95, skipMatchIfThresholdNotMet: true },
    ]
    const people = [
      { values: { a: 'Jensens', b: 'Leeds Town' } },
      { values: { a: 'Jensen', b: 'Oslo Vik' } },
      { values: { a: 'Jensen', b: 'Porto Mar' } },
    ]
    expectSameAsScan(
      { matchingConfigs, fusionAverageScore: 70, k: 1, people },
      { fillerAfterEach: TILE_ROWS },
    )
  },
)

test('the sieve spares nearly all rows the scoring', () => {
  const rules = rulesOf({
    matchingConfigs: [{ attribute: 'phone', algorithm: 'lig3' }],
    fusionAverageScore: 70,
  })
  const index = new MatchIndex(rules)
  const phoneOf = (number) => ({
    phone: String(1_000_000_007 * (number + 1))
      .split('')
      .map((digit, at) => (digit * 7 + at * number) % 10)
      .join(''),
  })
  for (let subject = 0; subject < 3000; subject++)
    index.add({ subject, id: String(subject), profile: rules.profileOf(phoneOf(subject)) })

  const scoring = vi.spyOn(rules.scorers[0], 'bestScore')
  expect(finish(index.search([{ newcomer: rules.profileOf(phoneOf(2345)), k: 1 }]))[0].best).toMatchObject([
    { subject: 2345 },
  ])
  expect(scoring.mock.calls.length).toBeLessThan(150)
  scoring.mockRestore()
})
