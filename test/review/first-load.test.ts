// What keeps a first load from burying its reviewers, and what the dry run says that it will cost.
import { expect, test } from 'vitest'
import { estimateOf } from '../../src/report/estimate'
import { LINK_EXACT, REVIEW, companyWith, named } from '../support/company'
import { emailsAbout, governBy, reviewEmails, textOfHtml } from '../support/mail'

const KNOWN = { ana: named('Ana Silva'), boris: named('Boris Petrov'), chen: named('Chen Wu') }
/** From the least likely match to the likeliest. */
const LOOK_ALIKES = { h1: named('Anna Silvan'), h2: named('Boris Petrova'), h3: named('Chen Wu') }

async function firstLoad(config, { identities = {}, sources = {}, cards = {} } = {}) {
  const company = await companyWith({
    identities: { ...KNOWN, deputy: { email: 'deputy@example.com', language: 'de' }, ...identities },
    sources: { HR: LOOK_ALIKES, ...sources },
    cards,
    config: { ...REVIEW, ...config },
  })
  governBy(company, ['deputy'])
  return company
}

const withForms = (company) =>
  Object.keys(LOOK_ALIKES).filter((id) => company.formsAbout(`HR/${id}`).length > 0)

test('a digest is one email for each reviewer and run, in their language, with their own links', async () => {
  const company = await firstLoad({ fusionReviewEmail: 'digest', enableLocalization: true })
  await company.aggregate()
  await company.aggregate()

  const emails = reviewEmails(company)
  expect(emails.map(({ subject }) => subject)).toEqual(
    Array(2).fill('Identity Fusion Review Required: 3 accounts'),
  )
  expect(emails.find(({ recipients }) => recipients[0] === 'deputy@example.com').body).toContain('lang="de"')

  const { body } = emails.find(({ recipients }) => recipients[0] === 'owner@example.com')
  expect(textOfHtml(body)).toMatch(/decision: 3 .* h3 HR .* h2 HR .* h1 HR Anna · Silvan Looks like ana/)
  for (const { recipients, id } of Object.keys(LOOK_ALIKES).flatMap((each) =>
    company.formsAbout(`HR/${each}`),
  ))
    expect(body.includes(id)).toBe(recipients[0].id === company.tenant.fusion.ownerId)
})

test('a digest shows text as text, and no attribute that forms do not show', async () => {
  const sources = { HR: { '<b>h1': named('Ana Silva<i>', { ssn: '078-05-1120' }), h2: LOOK_ALIKES.h2 } }
  const company = await firstLoad({ fusionReviewEmail: 'digest' }, { sources })
  await company.aggregate()

  const [{ body }] = reviewEmails(company)
  expect(textOfHtml(body)).toContain('<b>h1 HR Ana · Silva<i>')
  expect(body).not.toContain('078-05')
})

test('with no setting, each form has its own email', async () => {
  const company = await firstLoad({})
  await company.aggregate()

  expect(reviewEmails(company)).toHaveLength(6)
})

test('the likeliest matches get forms first, and the rest wait without becoming people', async () => {
  const company = await firstLoad({ maxNewReviewsPerRun: 1 })

  for (const expected of [['h3'], ['h2', 'h3'], ['h1', 'h2', 'h3']]) {
    await company.aggregate()
    expect(withForms(company)).toEqual(expected)
    expect(company.names).toEqual(['ana', 'boris', 'chen', 'deputy', 'owner'])
  }
})

test('a queued match is not disabled, and keeps its empty candidate from deleteEmpty', async () => {
  const company = await companyWith({
    sources: { HR: { h1: named('Ana Silva') }, AD: {} },
    cards: { AD: { sourceType: 'orphan', disableNonMatchingAccounts: true } },
    config: { ...REVIEW, deleteEmpty: true, maxNewReviewsPerRun: 0 },
  })
  await company.aggregate()
  company.put('HR/h1')
  company.put('AD/a1', named('Ana Silvaa'))
  await company.aggregate()

  expect(company.formsAbout('AD/a1')).toEqual([])
  expect(company.account('AD/a1').disabled).toBe(false)
  expect(company.names).toContain('ana.silva')
})

const MODES = {
  HR: { correlationMode: 'correlate', aggregationMode: 'delayed' },
  AD: { sourceType: 'orphan', disableNonMatchingAccounts: true, aggregationMode: 'before' },
  Staff: { correlationMode: 'reverse', correlationAttribute: 'staffId', correlationDisplayName: 'Staff' },
}

test.each([
  [{ fusionReviewEmail: 'each' }, {}],
  [{ fusionReviewEmail: 'digest', fusionReportOnAggregation: true, concurrencyCheckEnabled: false }, {}],
  [{ ...LINK_EXACT, maxNewReviewsPerRun: 1, enableLocalization: true, allowTokenInWorkflow: true }, MODES],
])('the dry run counts the forms, emails and calls of the real run: %j', async (config, cards) => {
  const company = await firstLoad(config, { sources: { HR: {}, AD: {}, Staff: {} }, cards })
  company.put('HR/first', named('Ana Silvaa'))
  await company.aggregate()
  company.answer('HR/first', 'ana')
  Object.assign(company.sources.HR, LOOK_ALIKES, { h4: named('Dora Marsh') })
  company.put('AD/a1', named('Nobody Known'))

  const { estimate } = (await company.dryRun()).summary
  company.calls.length = company.tenant.emails.length = 0
  await company.aggregate()

  const calls = company.calls.filter(({ path }) => path !== '/oauth/token')
  expect(estimate).toMatchObject({
    forms: withForms(company).length,
    queuedReviews: config.maxNewReviewsPerRun ?? 0,
    reviewEmails: reviewEmails(company).length,
    apiCalls: calls.length,
  })
})

test('the time follows the rate limit, or else how slowly ISC replies', async () => {
  const company = await firstLoad({ requestsPerSecond: 2, maxConcurrentRequests: 4 })
  let plan
  await company.command('custom:dryrun', {}, { observer: { planned: (planned) => (plan = planned) } })

  const quick = estimateOf(plan, { calls: 10, waitedMs: 10, elapsedMs: 100 })
  const slow = estimateOf(plan, { calls: 10, waitedMs: 80_000, elapsedMs: 30_000 })
  expect(quick.seconds).toBe(Math.ceil(quick.apiCalls / 2))
  expect(slow.seconds).toBe(30 + 2 * (slow.apiCalls - 10))
})

test("the dry run's report gives the estimate, and marks what is queued", async () => {
  const company = await firstLoad({ fusionReviewEmail: 'digest', maxNewReviewsPerRun: 2 })
  await company.dryRun({ sendReportTo: ['me@example.com'] })

  const text = textOfHtml(emailsAbout(company, 'Identity Fusion Dry Run')[0].body)
  expect(text).toMatch(
    /The real run needs 2 review forms, 2 review emails and about \d+ API calls, in about \d+ seconds/,
  )
  expect(text).toMatch(/h1 .{0,60}waits for its turn under maxNewReviewsPerRun/)
})
