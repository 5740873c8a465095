import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, keyOf, named, undated } from '../support/company'

const MARA = identityIdFor('mara')

async function underReview(prepare = (_company) => {}, identities = {}) {
  const company = await companyWith({
    config: REVIEW,
    identities: { mara: named('Mara Jensen'), theo: named('Theo Okoro'), ...identities },
    sources: { HR: { h1: named('Mara Jenssen') } },
  })
  prepare(company)
  await company.aggregate()
  return company
}

const definitionSent = (company) => company.writes.find(({ path }) => path === '/form-definitions').body

test('a form goes to the owner, and both sides show it', async () => {
  const company = await underReview()
  const [form] = company.formsAbout('HR/h1')

  expect(definitionSent(company).name).toBe(`Fusion Review - h1 [HR] (${keyOf('HR/h1')})`)
  expect(form.recipients).toEqual([{ id: identityIdFor('owner'), type: 'IDENTITY' }])
  expect(form.formInput).toMatchObject({
    source: 'HR',
    sourceType: 'authoritative',
    'newidentity.last': 'Jenssen',
    [`${MARA}.last`]: 'Jensen',
    [`${MARA}.last.jaro-winkler.score`]: 'Value: 97 | Score: 48.5 [80]',
    [`${MARA}.combined score.weighted-mean.score`]: 'Score: 98.5 [80]',
  })
  expect(company.person('owner')).toMatchObject({
    reviews: [form.standAloneFormUrl],
    statuses: ['activeReviews', 'baseline', 'reviewer'],
  })
  expect(company.person('mara').statuses).toEqual(['baseline', 'candidate'])
})

test('namesakes are listed by identity name, so that a reviewer can tell them apart', async () => {
  const namesake = named('Mara Jensen', { displayName: 'Mara Jensen' })
  const layout = JSON.stringify(
    definitionSent(await underReview(undefined, { mara: namesake, mara2: namesake })),
  )

  for (const part of ['"label":"name"', '"mara details"', '"mara2 details"']) expect(layout).toContain(part)
})

test('choosing a candidate links the account', async () => {
  const company = await underReview()
  company.answer('HR/h1', 'mara')
  await company.aggregate()

  expect(company.person('mara')).toMatchObject({
    last: 'Jenssen',
    statuses: ['authorized', 'baseline', 'uncorrelated'],
  })
  expect(undated(company.person('mara').history).at(-1)).toBe('Set h1 [HR] as authorized by owner')
})

test('"new identity" creates a person, and the form outlives a run whose output ISC discarded', async () => {
  const company = await underReview()
  company.answer('HR/h1')
  await company.command('std:account:list')
  await company.aggregate()
  expect(company.person('mara.jenssen').statuses).toEqual(['manual', 'uncorrelated'])
  expect(company.tenant.formDefinitions.size).toBe(1)

  await company.aggregate()
  expect([company.tenant.formDefinitions.size, company.people.length]).toEqual([0, 4])
})

test.each([
  ['makes no choice', { state: 'SUBMITTED', formData: {} }],
  [
    'chooses someone who was not offered',
    { state: 'SUBMITTED', formData: { identities: [identityIdFor('theo')] } },
  ],
  ['has expired', { expire: '2020-01-01T00:00:00Z' }],
])('a form that %s decides nothing, and is raised anew', async (_, change) => {
  const company = await underReview()
  const old = Object.assign(company.formsAbout('HR/h1')[0], change)
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBeUndefined()
  expect([...company.tenant.formInstances.values()]).toMatchObject([
    { state: 'ASSIGNED', id: expect.not.stringMatching(old.id) },
  ])
})

test.each(['POST /form-definitions', 'POST /form-instances'])(
  'a lost reply to %s leaves one form',
  async (route) => {
    const company = await underReview((each) => each.fail(route, { times: 1, afterDoingIt: true }))

    expect([company.tenant.formDefinitions.size, company.tenant.formInstances.size]).toEqual([1, 1])
    expect(company.person('owner').reviews).toHaveLength(1)
  },
)

test('an account whose form fails waits, and gets it in the next run', async () => {
  const company = await underReview((each) => each.fail('POST /form-instances', { status: 400, times: 1 }))
  expect([company.ownerOf('HR/h1'), company.person('mara').statuses]).toEqual([undefined, ['baseline']])

  await company.aggregate()
  expect([company.tenant.formDefinitions.size, company.candidatesFor('HR/h1')]).toEqual([1, ['mara']])
})
