import { describe, expect, test } from 'vitest'
import { WeightedRules } from '../../src/match/weighted-rules'
import { Notices } from '../../src/model/notices'
import { BY_NAME, REVIEW, companyWith, named } from '../support/company'
import { configWith } from '../support/config'
import { lastReport, textOfHtml, warningsOf } from '../support/mail'

const AT_95 = { ...REVIEW, fusionEnableAutoMerge: true, fusionAutoMergeScore: 95 }
const BORN = { attribute: 'born', algorithm: 'lig3', fusionScore: 80 }
const withRule = (config, rule) => ({ ...config, matchingConfigs: [...config.matchingConfigs, rule] })

const MARA = named('Mara Jensen')
const NEAR_MARA = named('Mara Jensenn')
const FAR_MARA = named('Mara Jenkins')

async function aggregated(setup) {
  const company = await companyWith({ config: AT_95, identities: { mara: MARA }, ...setup })
  await company.aggregate()
  return company
}

describe('the merge score', () => {
  function compare(rule, a, b, ofAccounts?) {
    const matchingConfigs = [
      { attribute: 'same', algorithm: 'binary', fusionScore: 80 },
      { attribute: 'value', fusionScore: 80, ...rule },
    ]
    const rules = new WeightedRules(configWith({ ...AT_95, matchingConfigs }), 0, new Notices())
    const profile = (value, accounts?) => rules.profileOf({ same: 'ab', value }, accounts)
    return rules.compare(profile(a), profile(b, ofAccounts))
  }
  const custom = (customVelocityExpression) => ({ algorithm: 'custom', customVelocityExpression })

  test.each([
    ['equal values', { algorithm: 'lig3' }, 'José', 'JOSE', 100, 100],
    ['a near miss', { algorithm: 'jaro-winkler' }, 'Wagenr', 'Wagner', 98, 98],
    ['a missing value', { algorithm: 'lig3' }, undefined, 'Oslo', 100, 50],
    ['that, let off', { algorithm: 'lig3', mergeIfMissing: true }, 'Oslo', ' ', 100, 100],
    ['a placeholder', { algorithm: 'lig3', mergeIfMissing: true }, 'n/a', 'n/a', 100, 50],
    ['a placeholder on one side', { algorithm: 'jaro-winkler' }, '1900-01-01', '1900-01-07', 98, 50],
    ['mere punctuation', { algorithm: 'binary' }, '-', '-', 100, 50],
    [
      'a low score',
      { algorithm: 'dice', skipMatchIfThresholdNotMet: true, mergeIfMissing: true },
      'Oslo',
      'Bern',
      100,
      50,
    ],
    ['an unknown algorithm', { algorithm: 'soundex' }, 'Oslo', 'Oslo', 100, 50],
    ['100 by sound', { algorithm: 'double-metaphone' }, 'Daniel', 'Daniela', 100, 50],
    [
      '100 by rounding',
      { algorithm: 'jaro-winkler' },
      `${'abcdefghij'.repeat(6)}1`,
      `${'abcdefghij'.repeat(6)}12`,
      100,
      99.5,
    ],
    ['a custom rule', custom('100'), 'n/a', 'Oslo', 100, 100],
    ['a custom rule with no opinion', custom('#if(false)1#end'), 'Oslo', 'Oslo', 100, 50],
  ])('of %s', (_, rule, a, b, combined, merge) => {
    const { score, mergeScore } = compare(rule, a, b)

    expect([score, mergeScore.score]).toEqual([combined, merge])
    expect(mergeScore.loweredBy).toEqual(merge < combined ? ['value'] : [])
  })

  test("is never 100 through another account's value", () => {
    expect(compare({ algorithm: 'lig3' }, 'Diaz', 'Ruiz', [{ value: 'Diaz' }]).mergeScore.score).toBe(99.5)
  })
})

test('a match at the score is linked, and a weaker one is reviewed', async () => {
  const company = await aggregated({ sources: { HR: { h1: NEAR_MARA }, AD: { a1: FAR_MARA } } })

  expect(company.ownerOf('HR/h1')).toBe('mara')
  expect(company.person('mara').statuses).toContain('auto')
  expect(company.candidatesFor('AD/a1')).toEqual(['mara'])
  expect(warningsOf(company)).toBe('')
})

test('the score links nothing while linking is off', async () => {
  const config = { ...AT_95, fusionEnableAutoMerge: false, fusionAutoMergeScore: 50 }
  const company = await aggregated({ config, sources: { HR: { h1: MARA } } })

  expect(company.candidatesFor('HR/h1')).toEqual(['mara'])
})

test('the score must be above the threshold, and the error names both as they are stored', () => {
  expect(() =>
    configWith({
      fusionEnableAutoAssignment: true,
      fusionAutoAssignmentScore: 90,
      fusionManualReviewScore: 90,
    }),
  ).toThrow(/fusionAutoAssignmentScore: It is 90, and must be above fusionManualReviewScore/)
})

test('the learned model has no use for the score, and says so', () => {
  const { warnings } = configWith({ ...AT_95, matchModel: 'learned', fusionAutoMergeScore: 50 })

  expect(warnings).toContainEqual({
    key: 'fusionAutoMergeScore',
    message: expect.stringContaining('matchAutoLink'),
  })
})

test('at 100 an exact match is linked, whatever the weights', async () => {
  const matchingConfigs = BY_NAME.matchingConfigs.map((rule, at) => ({
    ...rule,
    fusionScore: [33.3, 70.1][at],
  }))
  const company = await aggregated({
    config: { ...AT_95, matchingConfigs, fusionAutoMergeScore: 100 },
    sources: { HR: { h1: MARA }, AD: { a1: NEAR_MARA } },
  })

  expect([company.ownerOf('HR/h1'), company.ownerOf('AD/a1')]).toEqual(['mara', undefined])
})

test('a rival holds a link, even where a form has room for one candidate only', async () => {
  const company = await aggregated({
    config: { ...AT_95, fusionMaxCandidatesForForm: 1 },
    identities: { mara: MARA, other: NEAR_MARA },
    sources: { HR: { h1: MARA } },
  })

  expect(company.candidatesFor('HR/h1')).toEqual(['mara'])
})

test('a rival who has no identity yet holds it too', async () => {
  const company = await aggregated({
    config: {
      ...AT_95,
      deferLookAlikes: false,
      keepApart: [{ source: 'HR', account: 'h1', identity: 'mara' }],
    },
    sources: { HR: { h1: MARA }, AD: { a1: NEAR_MARA } },
  })

  expect(company.ownerOf('HR/h1')).toBe('mara.jensen')
  expect(company.candidatesFor('AD/a1')).toEqual(['mara'])
})

test.each([
  ['an exact one', MARA],
  ['a closer one', NEAR_MARA],
])('of twins in one source, %s is linked though it comes second, in a dry run too', async (_, closer) => {
  const company = await companyWith({
    config: AT_95,
    identities: { mara: MARA },
    sources: { HR: { h1: named('Marta Jensen'), h2: closer } },
  })

  expect((await company.dryRun()).summary.heldMerges.byReason).toEqual({ mergeScore: 0, rival: 0, twin: 1 })
  await company.aggregate()
  expect(company.ownerOf('HR/h2')).toBe('mara')
  expect(company.candidatesFor('HR/h1')).toEqual(['mara'])
})

test('held links are counted by reason in the dry run, and in one warning', async () => {
  const born = { born: '1990-04-12' }
  const company = await companyWith({
    config: withRule(AT_95, BORN),
    identities: {
      mara: { ...MARA, ...born },
      theo: named('Theo Okoro', born),
      wen: named('Wen Liu', born),
      wen2: named('Wen Liu', born),
      daniel: named('Daniel Park', born),
    },
    sources: {
      HR: {
        missing1: MARA,
        missing2: named('Theo Okoro'),
        rival: named('Wen Liu', born),
        brother: named('Daniel Park', { ...born, $identity: 'daniel' }),
        twin: named('Daniela Park', born),
      },
    },
  })
  const { summary, rows } = await company.dryRun({ includeMatched: true })

  expect(summary.heldMerges).toEqual({
    total: 4,
    byReason: { mergeScore: 2, rival: 1, twin: 1 },
    rulesAtFault: [{ attribute: 'born', held: 2 }],
  })
  expect(rows.map(({ matchingStatus }) => matchingStatus.held)).toEqual([
    'merge-score',
    'merge-score',
    'rival',
    'twin',
  ])
  expect(summary.diagnostics.warningSamples).toEqual([
    expect.stringMatching(
      /held 4 matches: 2 for a lower merge score, 1 for a second .*, 1 as a possible twin.*"born" \(2\)/,
    ),
  ])
})

describe('with reviews off', () => {
  const NO_REVIEW = { ...AT_95, fusionOwnerIsGlobalReviewer: false, fusionEnableManualReview: false }

  test('a weak match is a new person and a held one is withheld, and the report lists both', async () => {
    const company = await aggregated({
      config: { ...NO_REVIEW, fusionReportOnAggregation: true },
      identities: { mara: MARA, wen: named('Wen Liu'), wen2: named('Wen Liu') },
      sources: { HR: { weak: FAR_MARA, held: named('Wen Liu') } },
    })

    expect([company.ownerOf('HR/weak'), company.ownerOf('HR/held')]).toEqual(['mara.jenkins', undefined])
    expect(company.formsAbout('HR/held')).toEqual([])
    expect(company.logged.join('\n')).not.toContain('no reviewer')
    expect(textOfHtml(lastReport(company).body)).toMatch(
      /Failures.*held.*a second person.*withheld.*Weak matches.*weak.*mara/,
    )
  })

  test('only a peer at the score defers', async () => {
    const company = await companyWith({
      config: NO_REVIEW,
      sources: { HR: { h1: MARA, h2: FAR_MARA, h3: NEAR_MARA } },
    })
    const { summary, rows } = await company.dryRun({ includeNonMatched: true })

    expect(summary.totals).toMatchObject({ nonMatches: 2, deferredMatches: 1 })
    expect(rows.map(({ matchingStatus }) => matchingStatus.weakMatches?.length)).toEqual([undefined, 1])
  })

  test('and no score, a match of 100 that is not exact is withheld', async () => {
    const company = await aggregated({
      config: withRule({ ...NO_REVIEW, fusionAutoMergeScore: undefined }, BORN),
      sources: { HR: { h1: MARA, h2: FAR_MARA } },
    })

    expect([company.ownerOf('HR/h1'), company.ownerOf('HR/h2')]).toEqual([undefined, 'mara.jenkins'])
  })

  test('a form that is open still withholds its account, and its answer counts', async () => {
    const company = await aggregated({ sources: { HR: { h1: FAR_MARA } } })
    await company.configure({ fusionEnableManualReview: false, fusionEnableAutoMerge: false }).aggregate()
    expect(company.ownerOf('HR/h1')).toBeUndefined()

    company.answer('HR/h1', 'mara')
    await company.aggregate()
    expect(company.ownerOf('HR/h1')).toBe('mara')
  })

  test('and linking off, a match is withheld', async () => {
    const company = await companyWith({
      config: { ...NO_REVIEW, fusionEnableAutoMerge: false },
      identities: { mara: MARA },
      sources: { HR: { h1: MARA } },
    })
    const { summary } = await company.dryRun()

    expect(summary.totals).toMatchObject({ matchAttempts: 1, fusionAccountsTotal: 2 })
    expect(warningsOf(company)).toContain('every match is withheld')
  })
})
