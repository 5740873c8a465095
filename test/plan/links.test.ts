import { expect, test } from 'vitest'
import { LINK_EXACT, companyWith, keyOf, named, undated } from '../support/company'

const MARA = named('Mara Jensen')

async function maraLinked(more = {}) {
  const identities = { mara: MARA, theo: named('Theo Okoro') }
  const company = await companyWith({
    config: LINK_EXACT,
    identities,
    sources: { HR: { h1: { ...MARA, salary: '100' } } },
    ...more,
  })
  await company.aggregate()
  return company
}

test('an identity gets a baseline, named as the identity is, with its correlated accounts', async () => {
  const company = await companyWith({
    identities: { e42: { displayName: 'Mara J' } },
    sources: { HR: { h1: { ...MARA, $identity: 'e42' } } },
  })
  await company.aggregate()

  expect(company.person('e42')).toMatchObject({
    name: 'e42',
    last: 'Jensen',
    statuses: ['baseline'],
    actions: ['correlated'],
    originSource: 'Identities',
  })
  expect(undated(company.person('e42').history)).toEqual([
    'Set Mara J [Identities] as baseline',
    'Associated managed account h1 [HR]',
  ])
})

test('a second run changes nothing', async () => {
  const company = await maraLinked({
    sources: { HR: { h1: MARA, h2: named('Theo Okorro'), h3: named('Wen Liu') } },
  })
  const { revision } = company.tenant
  await company.aggregate()

  expect(company.tenant.revision).toBe(revision)
})

test('a person whose last account goes is an orphan, with their last values', async () => {
  const company = await maraLinked({ identities: {} })
  company.put('HR/h1')
  await company.aggregate()

  expect(company.person('mara.jensen')).toMatchObject({
    salary: '100',
    sources: '',
    statuses: ['leaver', 'nonMatched', 'orphan'],
  })
  expect(company.person('mara.jensen').history.at(-1)).toContain(keyOf('HR/h1'))
})

test("deleteEmpty keeps an emptied person while a review offers them, as a rehire's does", async () => {
  const company = await maraLinked({ identities: {}, config: { ...LINK_EXACT, deleteEmpty: true } })
  company.put('HR/h1')
  company.put('HR/h2', named('Mara Jenssen'))
  await company.aggregate()
  await company.aggregate()
  expect(company.candidatesFor('HR/h2')).toEqual(['mara.jensen'])

  company.answer('HR/h2')
  await company.aggregate()
  expect(company.names).toEqual(['mara.jenssen', 'owner'])
})

test('correlate mode tells ISC of a link, and says so only if that worked', async () => {
  const company = await companyWith({
    config: LINK_EXACT,
    identities: { mara: MARA },
    sources: { HR: { h1: MARA } },
    cards: { HR: { correlationMode: 'correlate' } },
  })
  company.fail('PATCH /accounts', { status: 400, times: 1 })
  await company.aggregate()
  expect(company.person('mara')['missing-accounts']).toEqual([keyOf('HR/h1')])

  await company.aggregate()
  expect(company.tenant.identityOf(company.account('HR/h1')).name).toBe('mara')
  expect(company.person('mara').actions).toEqual(['correlated'])
})

test("an administrator's correlation beats our link, and takes the account's values with it", async () => {
  const company = await maraLinked({ cards: { HR: { correlationMode: 'correlate' } } })
  company.correlate('HR/h1', 'theo')
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('theo')
  expect(company.person('mara').salary).toBeUndefined()
  expect(undated(company.person('mara').history).at(-1)).toBe('Unlinked h1 [HR]')
})

test('keepApart undoes a link and its correlation, for good', async () => {
  const company = await maraLinked({ cards: { HR: { correlationMode: 'correlate' } } })
  company.configure({
    keepApart: [
      { source: 'HR', account: 'h1', identity: 'mara' },
      { source: 'HR', account: 'h9', identity: 'mara' },
    ],
  })
  await company.aggregate()
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara.jensen')
  expect(company.tenant.identityOf(company.account('HR/h1')).name).toBe('mara.jensen')
  expect(company.logged.join('\n')).toContain('keepApart[1] has no effect')
})

test('a truncated source stops the run, until allowMassRemoval lets one through', async () => {
  const HR = Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`h${at}`, named(`Sam Number${at}`)]))
  const company = await companyWith({
    config: { deleteEmpty: true, includeIdentities: false },
    sources: { HR },
  })
  await company.aggregate()
  company.sources.HR = { h0: HR.h0 }
  company.feed()

  await expect(company.aggregate()).rejects.toMatchObject({
    code: 'refused',
    message: expect.stringMatching(/"HR" would lose 11 of its 12.*allowMassRemoval/),
  })
  await company.configure({ allowMassRemoval: true }).aggregate()
  expect([company.people.length, company.config.allowMassRemoval]).toEqual([1, false])
})

test('so does a source that was deleted and made again under its name, but not one whose card is removed', async () => {
  const HR = Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`h${at}`, named(`Sam Number${at}`)]))
  const company = await companyWith({ config: { includeIdentities: false }, sources: { HR, AD: {} } })
  await company.aggregate()
  for (const { attributes } of company.people) {
    attributes.accounts = attributes['missing-accounts'] = attributes.accounts.map((key) => `old${key}`)
  }

  await expect(company.aggregate()).rejects.toThrow('"HR" would lose 12 of its 12')
  expect(await company.configure({ sources: [{ name: 'AD' }] }).aggregate()).toHaveLength(12)
})
