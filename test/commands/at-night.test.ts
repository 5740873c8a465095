// A slip does no harm, and someone is told.
import { expect, test } from 'vitest'
import { REVIEW, companyWith, named } from '../support/company'

const staff = (
  count,
  make = (at) => named(`Kim Lind${'abcdefghijklmnopqrstuvwxyz'[at % 26].repeat(3 + Math.floor(at / 26))}`),
) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`h${at}`, make(at)]))
const labelled = (expression) => ({ normalAttributeDefinitions: [{ name: 'label', expression }] })
const DISABLES = { AD: { sourceType: 'orphan', disableNonMatchingAccounts: true } }
const alarms = ({ tenant }) =>
  tenant.emails.filter(({ subject }) => subject === 'Identity Fusion Aggregation Failed - Fusion')

test('a name that differs only in case is an error that gives the right one', async () => {
  const company = await companyWith({ config: labelled('$Last'), sources: { HR: staff(1) } })
  company.tenant.fusion.schema.attributes.length = 0
  await company.discoverSchema()

  for (const type of ['std:test-connection', 'std:account:list'])
    await expect(company.command(type)).rejects.toThrow('Write "last"')
})

test('any other unknown name warns, but a mandatory rule on it refuses a run that has someone to match', async () => {
  const matchingConfigs = [
    ...REVIEW.matchingConfigs,
    { attribute: 'born', algorithm: 'lig3', mandatory: true },
  ]
  const company = await companyWith({
    config: { ...REVIEW, matchingConfigs },
    identities: { ada: named('Ada Lind') },
  })
  await company.aggregate()
  expect(company.logged.join()).toContain('supplies "born"')

  company.put('HR/h1', named('Ada Lind'))
  await expect(company.aggregate()).rejects.toThrow('everyone would be made again')
})

test('an account with nothing to compare is not disabled', async () => {
  const company = await companyWith({
    config: REVIEW,
    sources: { HR: {}, AD: { a1: { sn: 'Lind' }, a2: named('Bo Dahl') } },
    cards: DISABLES,
  })
  await company.aggregate()

  expect(['AD/a1', 'AD/a2'].map((each) => company.account(each).disabled)).toEqual([false, true])
})

test('disabling most of a source is refused, until it is allowed', async () => {
  const company = await companyWith({ config: REVIEW, sources: { HR: {}, AD: staff(12) }, cards: DISABLES })
  await expect(company.aggregate()).rejects.toThrow('12 of the 12 accounts of "AD" would be disabled')

  await company.configure({ allowMassRemoval: true }).aggregate()
  expect(company.account('AD/h0').disabled).toBe(true)
})

test('emptying an attribute for everyone is refused, and every case is counted', async () => {
  const company = await companyWith({ config: labelled('$last'), sources: { HR: staff(40) } })
  await company.aggregate()
  company.configure({ ...labelled('$surname'), forceAttributeRefresh: true })

  await expect(company.aggregate()).rejects.toThrow('40 of the 40 people who have "label" would lose it')
  const { diagnostics } = (await company.dryRun()).summary
  expect(diagnostics.kinds).toContainEqual({ level: 'warn', kind: 'The definition of "label"', count: 41 })
  expect(diagnostics.warnings).toBeGreaterThan(41)
  expect(diagnostics.warningSamples.join()).toContain('lets one run through')
})

test.each([
  [
    'a refusal',
    (company) => Object.keys(staff(12)).forEach((id) => company.put(`HR/${id}`)),
    'would lose 12',
  ],
  ['a broken template', (company) => company.configure(labelled('#if(')), 'normalAttributeDefinitions[0]'],
  [
    'a source that is gone',
    (company) => company.configure({ sources: [{ name: 'People' }] }),
    'no source named',
  ],
  ['a failed read', (company) => company.fail('GET /accounts'), 'HTTP 500'],
])('%s emails the owner its cause', async (_, breakIt, cause) => {
  const company = await companyWith({
    config: { fusionReportOnAggregation: true },
    sources: { HR: staff(12) },
  })
  await company.aggregate()
  breakIt(company)

  await expect(company.aggregate()).rejects.toThrow(cause)
  expect(alarms(company)).toMatchObject([
    { recipients: ['owner@example.com'], body: expect.stringContaining(cause) },
  ])
})

test('a live lock and a dry run raise no alarm, and a dead run shows in the subject', async () => {
  const company = await companyWith({ config: { fusionReportOnAggregation: true } })
  const lockedAt = (time) =>
    company.configure({
      processing: true,
      fusionLock: { token: 'other', heartbeat: new Date(time).toISOString() },
    })

  await expect(lockedAt(Date.now()).aggregate()).rejects.toThrow('in progress')
  await lockedAt(Date.now() - 86_400_000).aggregate()
  await expect(
    company.configure(labelled('#if(')).command('std:account:list', { dryRun: true }),
  ).rejects.toThrow('label')
  expect(company.tenant.emails.map(({ subject }) => subject)).toEqual([
    expect.stringMatching(/your attention - 1 error\(s\)$/),
  ])
})
