import { expect, test } from 'vitest'
import { identityIdFor } from '../../../src/sandbox/tenant'
import { companyWith, named } from '../../support/company'
import { environmentFor, liveSource } from '../../support/live-source'

async function answered(setup = {}) {
  const live = await liveSource(setup)
  await live.pull()
  live.decide('h2,link,theo', 'h3,new,')
  return live
}

const BOTH = {
  links: [{ ref: 'HR/h2', identity: 'theo' }],
  newPeople: [{ ref: 'HR/h3', keptApartFrom: ['ines'] }],
  skipped: [],
  applied: true,
}

test.each([
  ['forms that are open in the tenant', 2, false],
  ['such forms, once a run here has applied them', 2, true],
  ['a first load that only a dry run has shown', 0, false],
  ['a first load that ran here', 0, true],
])('the answers to %s take effect in the next aggregation', async (_, aggregations, runsHere) => {
  const { company, run, pushDecisions, push } = await answered({ aggregations })
  if (runsHere) await run()

  expect(await pushDecisions()).toMatchObject(BOTH)
  expect(await pushDecisions()).toMatchObject({ applied: false, alreadyThere: 2 })
  expect(await push()).toMatchObject({ applied: false })

  await company.aggregate()
  expect(['HR/h2', 'HR/h3'].map((ref) => company.ownerOf(ref))).toEqual(['theo', 'ines.duartte'])
  expect(company.tenant.formInstances.size).toBe(0)
  expect(await pushDecisions()).toMatchObject({ applied: false, alreadyThere: 2, skipped: [] })
})

test('a form stays open while it has a candidate that no card forbids', async () => {
  const identities = { theo: named('Theo Okoro'), theo2: named('Theo Okoro') }
  const { company } = await liveSource({ identities, sources: { HR: { h2: named('Theo Okorro') } } })
  const [form] = company.formsAbout('HR/h2')
  await company.configure({ keepApart: [{ source: 'HR', account: 'h2', identity: 'theo' }] }).aggregate()

  expect(company.formsAbout('HR/h2')).toEqual([form])
})

test('your other edits to the config stay at home', async () => {
  const { company, edit, config, pushDecisions } = await answered()
  const own = { source: 'HR', account: 'h1', identity: 'theo' }
  edit({ maxAttempts: 5, keepApart: [own] })
  await pushDecisions()

  const card = { source: 'HR', account: 'h3', identity: 'ines' }
  expect(company.config.maxAttempts).toBeUndefined()
  expect(company.config.keepApart).toEqual([card])
  expect(config().keepApart).toEqual([own, card])
})

test.each([
  ['was edited', (company) => company.put('HR/h2', named('Thea Okorro')), 'since the pull: first.'],
  ['was disabled', (company) => (company.account('HR/h2').disabled = true), 'whether it is disabled'],
  ['was deleted', (company) => company.put('HR/h2'), 'no longer has it'],
  ['was correlated', (company) => company.correlate('HR/h2', 'mara'), 'has correlated it'],
  ['was answered in ISC', (company) => company.answer('HR/h2'), 'answered its form in ISC'],
  [
    'became a person',
    (company) => {
      company.answer('HR/h2')
      return company.aggregate()
    },
    'has given it to theo.okorro',
  ],
  [
    'lost its candidate',
    (company) => company.tenant.removeIdentities([company.tenant.identities.get(identityIdFor('theo'))]),
    '@theo is no longer in the tenant',
  ],
])('an account that %s since the pull is skipped and listed', async (_, change, reason) => {
  const { company, pushDecisions } = await answered({ aggregations: 1 })
  await change(company)
  company.calls.length = 0

  expect(await pushDecisions()).toMatchObject({
    ...BOTH,
    links: [],
    skipped: [{ ref: 'HR/h2', row: 2, reason: expect.stringContaining(reason) }],
  })
  expect(company.writes.map(({ path }) => path)).toEqual([expect.stringContaining('/sources/')])
})

test('an answer that no review offered, or about a person made only here, is not sent', async () => {
  const sources = {
    HR: { h1: named('Wen Liu'), h2: named('Wen Liuu'), h3: named('Theo Okorro'), h4: named('Al Bo') },
  }
  const { company, pull, decide, pushDecisions } = await liveSource({ sources, aggregations: 0 })
  await pull()
  decide('h2,link,wen.liu', 'h3,link,mara', 'h4,link,mara', 'h9,new,')

  expect((await pushDecisions()).skipped.map(({ reason }) => reason)).toEqual([
    '@wen.liu exists only in this workspace so far.',
    'The answer fits no review of it.',
    'The answer fits no review of it.',
    'The workspace has no such account.',
  ])
  expect(company.writes).toEqual([])
})

test.each([
  ['the config changed', (company) => company.configure({ maxAttempts: 7 })],
  ['an aggregation began', (company) => company.configure({ processing: true })],
  ['an account changed', (company) => company.put('HR/h2', named('Thea Okorro'))],
])('nothing is sent if %s while the user read', async (_, change) => {
  const { company, pushDecisions } = await answered({ aggregations: 1 })

  await expect(pushDecisions({ approve: () => void change(company) })).rejects.toMatchObject({
    code: 'refused',
  })
  expect(company.writes).toEqual([])
})

test('answers go only to the source that they were pulled from', async () => {
  const { pushDecisions } = await answered({ aggregations: 0 })
  const other = await companyWith()

  await expect(pushDecisions({ to: environmentFor(other) })).rejects.toThrow('were not pulled from')
})

test('a correlation that fails is named, and the next push sends only that', async () => {
  const { company, pushDecisions } = await answered({ aggregations: 1 })
  company.fail('PATCH /accounts', { status: 403, times: 1 })

  await expect(pushDecisions()).rejects.toThrow(/HR\/h2 was not correlated.*0 of 1 link went through/s)
  expect(await pushDecisions()).toMatchObject({ ...BOTH, newPeople: [], alreadyThere: 1 })
})
