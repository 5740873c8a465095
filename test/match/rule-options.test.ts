import { expect, test } from 'vitest'
import { WeightedRules } from '../../src/match/weighted-rules'
import { Notices } from '../../src/model/notices'
import { REVIEW, companyWith, named } from '../support/company'
import { configWith } from '../support/config'

function compare(matchingConfigs, a, b) {
  const rules = new WeightedRules(configWith({ matchingConfigs }), 0, new Notices())
  return rules.compare(rules.profileOf(a), rules.profileOf(b))
}

const scoreOf = (rule, a, b) => compare([{ attribute: 'value', ...rule }], { value: a }, { value: b }).score

test.each([
  ['AB-12', 'AB-12', 100],
  ['AB-12', 'ab-12', 0],
  ['AB-12', 'AB-12 ', 0],
  ['AB-12', 'AB-21', 0],
  [12, '12', 100],
])('binary scores %j against %j as %i', (a, b, score) => {
  expect(scoreOf({ algorithm: 'binary' }, a, b)).toBe(score)
})

test.each(['jaro-winkler', 'dice', 'binary', 'custom'])(
  'ignoreCase has %s overlook case, but not accents',
  (algorithm) => {
    const rule = {
      algorithm,
      customVelocityExpression: '#if($accountValue == $candidateValue)100#{else}0#end',
    }
    const ignoring = { ...rule, ignoreCase: true }

    expect(scoreOf({ ...rule, ignoreCase: false }, 'SMITH', 'smith')).toBe(0)
    expect(scoreOf(ignoring, 'SMITH', 'smith')).toBe(100)
    expect(scoreOf(ignoring, 'STRAUSS', 'Strauß')).toBe(100)
    expect(scoreOf(ignoring, 'JOSÉ', 'jose')).toBeLessThan(100)
  },
)

test('under ignoreCase the evidence shows the values as they are, and the match can be exact', () => {
  const rules = [{ attribute: 'last', algorithm: 'dice', ignoreCase: true }]

  expect(compare(rules, { last: 'SMITH' }, { last: 'Smith' })).toMatchObject({
    isExact: true,
    evidence: [{ value: 'SMITH', candidateValue: 'Smith' }],
  })
})

const LAST = { attribute: 'last', algorithm: 'binary', fusionScore: 90 }
const CITY = {
  attribute: 'city',
  algorithm: 'jaro-winkler',
  fusionScore: 90,
  skipMatchIfThresholdNotMet: true,
}

test.each([
  ['is left out below its threshold', {}, 'Weimar', { score: 100, isMatch: true, isExact: false }],
  ['counts from its threshold on', { fusionScore: 96 }, 'Wagenr', { score: 97.94 }],
  [
    'is left out for a missing value, which scores 0',
    { skipMatchIfMissing: false },
    undefined,
    { score: 100 },
  ],
  ['still fails a pair if it is mandatory', { mandatory: true }, 'Weimar', { isMatch: false }],
])('a rule with skipMatchIfThresholdNotMet %s', (_, rule, city, expected) => {
  const comparison = compare(
    [LAST, { ...CITY, ...rule }],
    { last: 'Ruiz', city },
    { last: 'Ruiz', city: 'Wagner' },
  )

  expect(comparison).toMatchObject(expected)
})

test('a pair whose rules are all skipped is no match', () => {
  expect(compare([CITY], { city: 'Oslo' }, { city: 'Bern' }).isMatch).toBe(false)
})

test('the dry run and the form tell a low score from a missing value', async () => {
  const company = await companyWith({
    config: { ...REVIEW, matchingConfigs: [LAST, CITY] },
    identities: { mara: named('Mara Jensen', { city: 'Porto' }) },
    sources: { HR: { h1: named('Mara Jensen', { city: 'Paris' }) } },
  })
  const { rows } = await company.dryRun({ includeMatched: true })
  await company.aggregate()

  expect(rows[0].matchingStatus.matches[0].scores[1]).toMatchObject({
    score: 60,
    skipped: true,
    weightedScore: 0,
  })
  expect(Object.values(company.formsAbout('HR/h1')[0].formInput)).toContain('Skipped (below threshold)')
})
