import fc from 'fast-check'
import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { ID, LINK_EXACT, NAME, REVIEW, companyWith, keyOf, named, undated } from '../support/company'
import { USERNAME, disable, idOf, read } from '../support/requests'
import { crowdWith } from '../support/crowd'

async function aggregated(setup) {
  const company = await companyWith(setup)
  await company.aggregate()
  return company
}

const withAna = (config = {}) =>
  aggregated({
    config: { ...LINK_EXACT, ...config },
    identities: { ana: named('Ana Silva'), bo: named('Bo Lind') },
    sources: { HR: { h1: named('Ana Silva') }, AD: { a1: named('Ana Silva', { $identity: 'ana' }) } },
  })

test('a read of an unchanged person gives what the aggregation gave, and lists no whole source', async () => {
  const company = await withAna()
  const listed = await company.aggregate()

  for (const name of ['ana', 'bo', 'owner']) {
    expect(listed).toContainEqual(await read(company, name))
    expect(company.writes).toEqual([])

    const filters = company.calls.filter(({ path }) => path === '/accounts').map(({ query }) => query.filters)
    expect(filters.filter((filter) => !filter.includes(' and '))).toEqual([])
  }
})

test('a read takes in new values and correlations, and drops what is gone', async () => {
  const company = await withAna()
  company.put('HR/h1', named('Ana Costa'))
  company.put('AD/a1')
  company.put('AD/a2', { $identity: 'ana' })

  const { attributes } = await read(company, 'ana')
  expect(attributes).toMatchObject({ name: 'ana', last: 'Costa', 'missing-accounts': [keyOf('HR/h1')] })
  expect(new Set(attributes.accounts)).toEqual(new Set([keyOf('HR/h1'), keyOf('AD/a2')]))
  expect(undated(attributes.history).at(-1)).toBe('Associated managed account a2 [AD]')
})

test.each([String.raw`CN=Novak\, "Cy"`, '  h1', 'h1  '])(
  'the link to the account %j survives',
  async (id) => {
    const company = await aggregated({ sources: { HR: { [id]: named('Cy Novak') } } })
    expect((await read(company, 'cy.novak')).attributes.accounts).toEqual([keyOf(`HR/${id}`)])
  },
)

test('a raw id is resolved, and written back as a key', async () => {
  const company = await withAna()
  const rawIds = [company.account('HR/h1').id]
  Object.assign(company.person('ana'), { accounts: rawIds, 'missing-accounts': rawIds })

  expect((await read(company, 'ana')).attributes.accounts).toContain(keyOf('HR/h1'))
})

test("an account that an administrator moved goes with ISC's correlation", async () => {
  const company = await withAna()
  company.correlate('HR/h1', 'bo')

  expect((await read(company, 'ana')).attributes.accounts).toEqual([keyOf('AD/a1')])
  expect((await read(company, 'bo')).attributes.accounts).toEqual([keyOf('HR/h1')])
})

test('of two Fusion accounts on one identity, neither takes what the other holds', async () => {
  const company = await aggregated({ sources: { HR: { h1: named('Cy Novak'), h2: named('Di Ray') } } })
  const second = idOf(company, 'di.ray')
  company.people.find(({ name }) => name === 'di.ray').identityId = identityIdFor('cy.novak')
  company.correlate('HR/h1', 'cy.novak')
  company.correlate('HR/h2', 'cy.novak')

  const [account] = await company.command('std:account:read', { key: { simple: { id: second } } })
  expect(account.attributes.accounts).toEqual([keyOf('HR/h2')])
})

test('keepApart holds, and its cards about others raise no warning', async () => {
  const company = await withAna()
  company.configure({ keepApart: [{ source: 'AD', account: 'a1', identity: 'ana' }] })

  expect((await read(company, 'ana')).attributes.accounts).toEqual([keyOf('HR/h1')])
  await read(company, 'bo')
  expect(company.logged.join()).not.toContain('has no effect')
})

test('reviews and candidates follow the forms that are still open', async () => {
  const company = await aggregated({
    config: REVIEW,
    identities: { ana: named('Ana Silva'), bo: named('Bo Lind') },
    sources: { HR: { h1: named('Ana Silvaa'), h2: named('Bo Lindh') } },
  })
  expect((await read(company, 'owner')).attributes.reviews).toHaveLength(2)
  expect((await read(company, 'ana')).attributes.statuses).toContain('candidate')

  company.answer('HR/h1', 'ana')
  expect((await read(company, 'ana')).attributes).toMatchObject({ statuses: ['baseline'], accounts: [] })
  expect((await read(company, 'owner')).attributes.statuses).toContain('activeReviews')

  company.put('HR/h2')
  expect((await read(company, 'owner')).attributes).toMatchObject({
    reviews: [],
    statuses: ['baseline', 'reviewer'],
  })
})

test('a mapped value does not fill an empty unique attribute, since it may be taken', async () => {
  const company = await aggregated({
    config: { uniqueAttributeDefinitions: [ID, NAME, USERNAME] },
    sources: { HR: { h1: named('Cy Novak'), h2: named('Di Ray', { username: 'cnovak' }) } },
  })
  delete company.person('di.ray').username

  expect((await read(company, 'di.ray')).attributes.username).toBeNull()
})

test('disable changes the flag alone, and works on an account with no identity', async () => {
  const company = await aggregated({
    config: { includeIdentities: false },
    sources: { HR: { h1: named('Cy Novak') } },
  })
  const before = await read(company, 'cy.novak')
  expect(await disable(company, 'cy.novak')).toEqual({ ...before, disabled: true })

  company.people[0].identityId = undefined
  company.tenant.changed()
  expect(await company.command('std:account:enable', { identity: 'P1' })).toEqual([before])
})

test('only a lookup that succeeded says that an account is not found', async () => {
  const company = await withAna()
  const reading = (identity) => company.command('std:account:read', { identity })
  const id = idOf(company, 'ana')

  await expect(reading(id.toLowerCase())).rejects.toMatchObject({ code: 'not-found' })
  await expect(reading(undefined)).rejects.toMatchObject({ code: 'bad-input' })

  company.fail('GET /accounts', { status: 404, when: ({ query }) => query.filters.includes('"h1"') })
  await expect(reading(id)).rejects.toMatchObject({
    code: 'isc',
    message: expect.stringContaining(`"${id}"`),
  })
})

test('only a read of someone who is on a form lists the forms, and each gives what the aggregation gave', async () => {
  const company = await crowdWith({ config: { matchAutoLink: false } })
  await company.aggregate()
  const listed = await company.aggregate()

  for (const account of fc.sample(fc.constantFrom(...listed), { seed: 5, numRuns: 40 })) {
    company.calls = []
    expect(await company.command('std:account:read', { key: account.key })).toEqual([account])
    expect(company.calls.some(({ path }) => path.startsWith('/form-'))).toBe(
      account.attributes.statuses.some((status) => ['candidate', 'reviewer'].includes(status)),
    )
  }
})
