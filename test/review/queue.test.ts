// What a reviewer is shown, who is asked, and what happens while nobody answers.
import { expect, onTestFinished, test, vi } from 'vitest'
import { TABLES } from '../../src/review/texts/texts'
import { identityIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, named } from '../support/company'

const KNOWN = ['Ana Silva', 'Chidi Okonkwo', 'Dagny Thorsen', 'Emeric Vaszary']

async function queueOf(count, config = {}, reviewers = ['rita']) {
  const company = await companyWith({
    config: { ...REVIEW, fusionFormExpirationDays: 8, fusionReportOnAggregation: true, ...config },
    identities: {
      ...Object.fromEntries(
        KNOWN.map((name, at) => [`p${at}`, named(name, { email: `p${at}@example.com` })]),
      ),
      rita: { email: 'rita@example.com' },
    },
    sources: {
      HR: Object.fromEntries(KNOWN.slice(0, count).map((name, at) => [`h${at}`, named(`${name}a`)])),
    },
  })
  company.tenant.fusion.governanceGroupId = 'stewards'
  company.tenant.governanceGroups.set('stewards', reviewers.map(identityIdFor))
  await company.aggregate()
  return company
}

const askedAbout = (company, id) =>
  company.formsAbout(`HR/${id}`).map(({ recipients }) => company.tenant.identities.get(recipients[0].id).name)

async function daysLater(company, days) {
  const now = Date.now() + days * 86_400_000
  vi.useFakeTimers({ toFake: ['Date'], now })
  onTestFinished(() => vi.useRealTimers())
  await company.aggregate()
}

test('reviewersPerForm shares the reviews out evenly, and asks nobody more later', async () => {
  const company = await queueOf(4, { reviewersPerForm: 1 })
  await company.aggregate()

  expect(
    ['h0', 'h1', 'h2', 'h3'].flatMap((id) => askedAbout(company, id)).toSorted((a, b) => a.localeCompare(b)),
  ).toEqual(['owner', 'owner', 'rita', 'rita'])
})

test('an expired review goes to the other reviewer, and keeps its age', async () => {
  const company = await queueOf(1, { reviewersPerForm: 1 })
  const [first] = askedAbout(company, 'h0')
  await daysLater(company, 9.5)
  expect(askedAbout(company, 'h0')).toEqual(['owner', 'rita'].filter((name) => name !== first))

  await daysLater(company, 1)
  expect(company.tenant.emails.at(-1).body).toMatch(/Open reviews[^]*10 days/)
})

test('a reviewer is reminded once, past half time, of all their forms', async () => {
  const company = await queueOf(4, {}, [])
  const reminders = () =>
    company.tenant.emails.filter(({ subject }) => subject.includes('Reminder')).map(({ subject }) => subject)

  await daysLater(company, 3)
  expect(reminders()).toEqual([])
  for (const days of [2, 1]) await daysLater(company, days)
  expect(reminders()).toEqual(['Identity Fusion Review Reminder: 4 account(s)'])
})

test('the reviews of someone who has left go to someone else', async () => {
  const company = await queueOf(1, { reviewersPerForm: 1 })
  const [first] = askedAbout(company, 'h0')
  company.identities[first].identityState = 'INACTIVE_LONG_TERM'
  company.feed()
  await company.aggregate()

  expect(askedAbout(company, 'h0')).toHaveLength(2)
})

test('a candidate does not review her own case', async () => {
  expect(askedAbout(await queueOf(1, {}, ['p0']), 'h0')).toEqual(['owner'])
})

test('an answer that differs from the applied one is reported', async () => {
  const company = await queueOf(1)
  company.answer('HR/h0', 'p0')
  await company.aggregate()
  company.answer('HR/h0')
  await company.aggregate()

  expect(company.logged.join()).toContain('has answers that disagree')
})

test.each([
  ['Marta', '1990-04-03', 'may be a twin. The family name'],
  ['Maria', '1961-07-21', 'may be a parent or a child'],
])(
  'with no fusionFormAttributes, the form for %s, born %s, shows both people and warns',
  async (first, born, warning) => {
    const rules = [
      { attribute: 'first' },
      { attribute: 'last' },
      { attribute: 'born', fusionScore: 0 },
      { attribute: 'taxNo', fusionScore: 0 },
    ]
    const company = await companyWith({
      config: {
        ...REVIEW,
        fusionAverageScore: 50,
        fusionFormAttributes: [],
        matchingConfigs: rules.map((rule) => ({ algorithm: 'jaro-winkler', ...rule })),
      },
      identities: { maria: named('Maria Garcia', { born: '1990-04-03', taxNo: '555001234' }) },
      sources: { HR: { 1002: named(`${first} Garcia`, { born, taxNo: '555009876' }) } },
    })
    await company.aggregate()
    const form = JSON.stringify(company.writes.find(({ path }) => path === '/form-definitions').body)
    const [{ body: email }] = company.tenant.emails

    for (const text of [
      `Is ${first} Garcia someone`,
      warning,
      'Given name (This account)',
      'Date of birth (Candidate)',
      'Tax no',
      '••••9876',
      'TEXTAREA',
      'A new person is then created',
    ])
      expect(form).toContain(text)
    expect(form).not.toMatch(/55500|HIDE/)
    expect([first, born, '9876'].map((text) => email.includes(text))).toEqual([true, false, false])
  },
)

test('every language has every text', () => {
  for (const table of Object.values(TABLES))
    expect(new Set(Object.keys(table))).toEqual(new Set(Object.keys(TABLES.en)))
})
