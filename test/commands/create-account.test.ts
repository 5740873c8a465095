import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { ID, LINK_EXACT, NAME, companyWith, keyOf, named, undated } from '../support/company'
import { USERNAME, create, reviewerOf } from '../support/requests'

/** Cy has the account P1 and the username csilva. Nobody is in scope. */
async function withCy(config = {}) {
  const company = await companyWith({
    config: { includeIdentities: false, uniqueAttributeDefinitions: [ID, NAME, USERNAME], ...config },
    identities: { carl: named('Carl Silva'), ana: named('Ana Silva') },
    sources: { HR: { h1: named('Cy Silva') }, Old: {} },
    cards: { Old: { sourceType: 'record' } },
  })
  await company.aggregate()
  return company
}

test('create makes a requested baseline, which the next aggregation leaves as it is', async () => {
  const company = await withCy()
  const created = await create(company, 'carl', [{ id: 'fusion' }, reviewerOf('HR')])

  expect(created.attributes).toMatchObject({
    id: 'P2',
    name: 'carl',
    username: 'csilva1',
    statuses: ['baseline', 'requested', 'reviewer'],
    actions: ['correlated', 'fusion', reviewerOf('HR')],
  })
  expect(undated(created.attributes.history).at(-1)).toBe('Status set by accountCreate operation')
  expect(company.config.fusionState).toEqual({ id: 2 })
  expect(await company.aggregate()).toContainEqual(created)
})

test("it links the identity's accounts before it issues values", async () => {
  const company = await withCy()
  company.put('HR/h2', named('Carl Berg', { $identity: 'carl' }))

  expect((await create(company, 'carl')).attributes).toMatchObject({
    username: 'cberg',
    accounts: [keyOf('HR/h2')],
  })
})

test('it avoids the values of records, and of identities that are due a baseline', async () => {
  const company = await withCy()
  company.identities.ana.username = 'csilva2'
  company.put('Old/o1', { username: 'CSilva1' })
  company.configure({ includeIdentities: true })

  expect((await create(company, 'carl')).attributes.username).toBe('csilva3')
})

test('requests that come at once draw different numbers', async () => {
  const company = await withCy()
  const accounts = await Promise.all(['carl', 'ana'].map((name) => create(company, name)))

  expect(new Set(accounts.map(({ key }) => key.simple.id))).toEqual(new Set(['P2', 'P3']))
  expect(company.config.fusionState).toEqual({ id: 3 })
})

test('nothing is sent if the counter cannot be saved', async () => {
  const company = await withCy()
  company.fail('PATCH /sources', { status: 403 })
  const sent = []

  const creating = company.command(
    'std:account:create',
    { attributes: { name: 'carl' } },
    { send: (account) => void sent.push(account) },
  )
  await expect(creating).rejects.toThrow(/"carl".*403/)
  expect(sent).toEqual([])
})

test('someone who has an account gets it back, with its links', async () => {
  const company = await companyWith({
    config: LINK_EXACT,
    identities: { ana: named('Ana Silva') },
    sources: { HR: { h1: named('Ana Silva') } },
  })
  await company.aggregate()
  const { id } = company.person('ana')

  expect((await create(company, 'ana')).attributes).toMatchObject({ id, accounts: [keyOf('HR/h1')] })
  expect(company.writes).toEqual([])
})

test('a repeated request finds the account that ISC has not correlated yet', async () => {
  const company = await withCy()
  const first = await create(company, 'carl')
  company.people.find(({ name }) => name === 'carl').identityId = undefined
  company.tenant.changed()

  expect(await create(company, 'carl')).toEqual(first)
})

test("a person with no identity who holds the identity's account is reused", async () => {
  const company = await withCy()
  company.people[0].identityId = undefined
  company.correlate('HR/h1', 'carl')

  expect((await create(company, 'carl')).attributes).toMatchObject({ id: 'P1', accounts: [keyOf('HR/h1')] })
})

test("it does not take the account that another identity's person was made from", async () => {
  const company = await withCy()
  company.correlate('HR/h1', 'carl')

  await expect(create(company, 'carl')).rejects.toThrow(/"carl".*"cy.silva".*h1 \[HR\]/)
  expect(company.writes).toEqual([])
})

test('a request that cannot be met names its cause, and changes nothing', async () => {
  const company = await withCy()
  await expect(create(company, 'nobody')).rejects.toMatchObject({
    code: 'bad-input',
    message: expect.stringContaining('"nobody"'),
  })
  await expect(create(company, '')).rejects.toThrow('names no identity')
  await expect(create(company, 'carl', 'teleport')).rejects.toThrow('"teleport" is no action')

  company.tenant.identities.get(identityIdFor('ana')).name = 'carl'
  company.tenant.changed()
  await expect(create(company, 'carl')).rejects.toThrow('2 identities have that name')

  company.configure({ skipAccountsWithMissingId: true, uniqueAttributeDefinitions: [] })
  await expect(create(company, 'owner')).rejects.toThrow('skipAccountsWithMissingId')
  expect(company.config.fusionState).toEqual({ id: 1 })
})
