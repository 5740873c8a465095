import { expect, test } from 'vitest'
import { withinRowLimit } from '../../src/report/dry-run/size-limit'
import { formatDuration } from '../../src/report/diagnostics'
import { BY_NAME, LINK_EXACT, companyWith, keyOf, named } from '../support/company'

const firstLoad = (config = LINK_EXACT) =>
  companyWith({
    config,
    identities: { mara: named('Mara Jensen'), theo: named('Theo Okoro') },
    sources: {
      HR: {
        exact: named('Mara Jensen'),
        near: named('Theo Okorro'),
        new1: named('Wen Liu'),
        new2: named('Wen Liu'),
      },
    },
    cards: { HR: { correlationMode: 'correlate' } },
  })

const keysOf = (rows) => rows.map(({ key }) => key.simple.id)

test('with no option it sends only the summary, and writes nothing', async () => {
  const company = await firstLoad({ ...LINK_EXACT, reset: true, forceAttributeRefresh: true })
  const { rows, summary } = await company.dryRun()

  expect([rows, company.writes]).toEqual([[], []])
  expect(summary.totals).toMatchObject({
    fusionAccountsTotal: 4,
    fusionAccountsExisting: 0,
    matchAttempts: 4,
    matches: 2,
    deferredMatches: 1,
    nonMatches: 1,
  })
  expect(summary.diagnostics.warningSamples).toEqual([expect.stringContaining('reset is on')])
  expect(summary.stats.phaseTiming.map(({ phase }) => phase)).toEqual([
    'Setup',
    'Fetch',
    'Refresh',
    'Process',
    'Unique attributes',
    'Output',
    'Report',
  ])
})

test.each([
  ['includeMatched', [keyOf('HR/exact'), keyOf('HR/near')]],
  ['includeExact', [keyOf('HR/exact')]],
  ['includeNonMatched', ['P4']],
  ['includeDeferred', [expect.stringMatching(/^orphan-deferred:/)]],
  ['includeExisting', ['P1', 'P2', 'P3', 'P4']],
])('%s selects its rows', async (option, keys) => {
  expect(keysOf((await (await firstLoad()).dryRun({ [option]: 'true' })).rows)).toEqual(keys)
})

test('a matched row explains its score', async () => {
  const { rows } = await (await firstLoad()).dryRun({ includeMatched: true })

  expect(rows[1].matchingStatus).toMatchObject({
    status: 'matched',
    comparisons: 3,
    matches: [
      {
        identityName: 'theo',
        candidateType: 'identity',
        exact: false,
        scores: [
          { attribute: 'first', score: 100 },
          { attribute: 'last', score: 97, weightedScore: 48.5 },
          { attribute: 'Combined score', score: 98.5 },
        ],
      },
    ],
  })
})

test('a match that nobody can review is flagged', async () => {
  const { summary } = await (await firstLoad(BY_NAME)).dryRun({ includeMatched: true })

  expect(summary.emitted).toMatchObject({ totalRows: 2, reviewErrors: 2 })
})

test('it shows a pending review, and applies a decision in memory', async () => {
  const company = await firstLoad()
  await company.aggregate()
  const [pending] = (await company.dryRun({ includeReview: true })).rows
  expect(pending.review).toMatchObject({
    pending: true,
    reviewers: [{ email: 'owner@example.com' }],
    candidates: [{ name: 'theo', attributes: { last: 'Okoro' } }],
  })

  company.answer('HR/near', 'theo')
  const [decided] = (await company.dryRun({ includeDecisions: true })).rows
  expect(decided.attributes).toMatchObject({ name: 'theo', accounts: [keyOf('HR/near')] })
  expect(company.ownerOf('HR/near')).toBeUndefined()
})

test('a row too large for ISC is cut, and says so', () => {
  const row = withinRowLimit({ accounts: Array.from({ length: 50_000 }, (_, at) => `account-${at}`) })

  expect(row.truncated).toBe(true)
  expect(JSON.stringify(row).length).toBeLessThan(250 * 1024)
})

test('durations', () => {
  expect([999, 1250, 60_000, 3_605_000].map(formatDuration)).toEqual(['999MS', '1.2S', '1M 0S', '1H 5S'])
})
