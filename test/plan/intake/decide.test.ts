// The decision table on its own: facts in, outcome out.
import { describe, expect, test } from 'vitest'
import { decide, waitsFor } from '../../../src/plan/intake/decide'
import { BY_NAME } from '../../support/company'
import { configWith } from '../../support/config'

const [ADA, BO, CY, DI] = ['ada', 'bo', 'cy', 'di'].map((identityId) => ({ identityId }))
const JOINER = { identityId: undefined }
const VIA = { kind: 'key', text: 'mail found in HR::mail' }

const near = (person, more = {}) => ({ person, score: 90, isExact: false, evidence: [], ...more })
const exact = (person) => near(person, { score: 100, isExact: true })
const strong = (person) => near(person, { score: 98, mergeScore: { score: 98, loweredBy: [] } })
const found = (...candidates) => ({
  candidates,
  exact: candidates.filter(({ isExact }) => isExact),
  strong: candidates.filter(({ mergeScore }) => mergeScore),
  comparisons: 1,
})
const keyTo = (people, doubt?) => ({ people: people.map((person) => near(person)), via: VIA, doubt })
const cardOf = (sourceType, more = {}) => ({
  name: 'HR',
  sourceType,
  deferredMatching: true,
  deferLookAlikes: true,
  ...more,
})

const SETTINGS = {
  ...BY_NAME,
  sources: [{ name: 'HR' }],
  fusionMergingExactMatch: true,
}
const setUp = (facts, settings) => [
  configWith({ ...SETTINGS, ...settings }),
  { card: cardOf('authoritative'), hasReviewer: true, found: found(), ...facts },
]
const decisionOn = (facts, settings = {}) => decide(...setUp(facts, settings))

const BY_SCORE = { fusionAutoMergeScore: 97 }
const NO_REVIEWS = { fusionEnableManualReview: false }

test.each([
  ['an open form stands, whatever else', { review: 'open', key: keyTo([ADA]) }, 'review pending'],
  ['the limit comes before a key', { isOverLimit: true, key: keyTo([ADA]) }, 'excluded limit'],
  ['a key comes before Match', { key: keyTo([ADA]), found: found(exact(BO)) }, 'linked key ada'],
  ['a doubtful key stops an exact match', { key: keyTo([ADA], 'no'), found: found(exact(BO)) }, 'review key'],
  ['a doubtful key to a joiner', { key: keyTo([JOINER], 'no') }, 'deferred'],
  ['an exact match', { found: found(exact(ADA), near(BO)) }, 'linked exact ada'],
  ['with a veto', { found: found(exact(ADA)), veto: 'no' }, 'review veto'],
  ['with a rival', { found: found(exact(ADA)), rivals: found(exact(JOINER)) }, 'review several-exact'],
  [
    'with a rival who fits less',
    { found: found(exact(ADA)), rivals: found(near(JOINER)) },
    'linked exact ada',
  ],
  ['a score', { found: found(strong(ADA)) }, 'linked score ada', BY_SCORE],
  ['with a twin', { found: found(strong(ADA)), isTwin: true }, 'review twin', BY_SCORE],
  ['a match', { found: found(near(ADA)) }, 'review not-exact'],
  ['with a look-alike', { found: found(near(ADA)), lookAlikes: found(near(JOINER)) }, 'deferred'],
  ['beyond the limit on forms', { found: found(near(ADA)), isQueued: true }, 'review queued'],
  ['with no reviewer', { found: found(near(ADA)), hasReviewer: false }, 'failed no-reviewer'],
  ['with reviews off', { found: found(near(ADA)) }, 'created no-match', NO_REVIEWS],
  ['a veto with reviews off', { found: found(exact(ADA)), veto: 'no' }, 'failed held', NO_REVIEWS],
  ['only names and birth', { found: { ...found(), namesakes: [near(ADA)] } }, 'review same-birth'],
  ['"none of these"', { review: 'none-of-these' }, 'created reviewer'],
  ['and someone exact has come', { review: 'none-of-these', found: found(exact(BO)) }, 'review come-since'],
  ['and someone is about to', { review: 'none-of-these', lookAlikes: found(near(JOINER)) }, 'deferred'],
  ['no match, and a look-alike', { lookAlikes: found(near(JOINER)) }, 'deferred'],
  ['no match', {}, 'created no-match'],
  ['no match, and unfit', { unfit: 'It is garbled.' }, 'failed unfit'],
  ['no match, in a record source', { card: cardOf('record') }, 'unmatched record'],
])('%s', (_, facts, expected, settings?) => {
  const { kind, how, why, person } = decisionOn(facts, settings)
  expect([kind, how ?? why, person?.identityId].filter(Boolean).join(' ')).toBe(expected)
})

test('a form offers whom a key has found, then the best matches, and always those of the same names and birth', () => {
  const facts = { key: keyTo([DI], 'no'), found: { ...found(near(ADA), near(BO)), namesakes: [near(CY)] } }
  expect(decisionOn(facts).analysis.candidates.map(({ person }) => person)).toEqual([DI, ADA, CY])
})

describe('whom a case waits for', () => {
  const ALL = ['person', 'asked', 'undecided']

  test.each([
    ['a link', { found: found(exact(ADA)) }, []],
    ['an open form', { review: 'open' }, []],
    ['a review', { found: found(near(ADA)) }, ALL],
    [
      'a review, without deferLookAlikes',
      { found: found(near(ADA)), card: cardOf('authoritative', { deferLookAlikes: false }) },
      [],
    ],
    ['a new person', {}, ['person', 'asked']],
    [
      'a new person, without deferredMatching',
      { card: cardOf('authoritative', { deferredMatching: false }) },
      [],
    ],
    [
      '"none of these", in any config',
      {
        review: 'none-of-these',
        card: cardOf('authoritative', { deferredMatching: false, deferLookAlikes: false }),
      },
      ['person'],
    ],
    ['an orphan', { card: cardOf('orphan') }, [...ALL, 'other']],
    ['a record', { card: cardOf('record') }, []],
  ])('%s', (_, given, expected) => {
    const [config, facts] = setUp(given, {})
    expect(waitsFor(facts, decide(config, facts))).toEqual(expected)
  })
})
