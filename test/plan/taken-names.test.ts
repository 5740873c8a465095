// ISC joins an account to the identity of its name, and a keepTogether card goes by names.
import { expect, test } from 'vitest'
import { ID, LINK_EXACT, companyWith, named } from '../support/company'

const OUT_OF_SCOPE = { ...LINK_EXACT, identityScopeQuery: 'name:owner' }
const searchesOf = ({ calls }) =>
  calls.filter(({ path }) => path === '/search').map(({ body }) => body.query.query)

test('a joiner gets the name of no identity, in any letter case, and uses up one id', async () => {
  const company = await companyWith({
    config: OUT_OF_SCOPE,
    identities: { 'Ada.Lind': {}, 'ada.lind1': {} },
    sources: { HR: { h1: named('Ada Lind'), h2: named('Bo Dahl') } },
  })
  await company.aggregate()

  expect(['h1', 'h2'].map((id) => company.ownerOf(`HR/${id}`))).toEqual(['ada.lind2', 'bo.dahl'])
  expect(company.config.fusionState).toEqual({ id: 3 })
})

test('only the issued values are asked for, and nothing in a quiet run', async () => {
  const company = await companyWith({
    config: OUT_OF_SCOPE,
    sources: { HR: { h1: named('Ada Lind'), h2: named('Bo Dahl') } },
  })
  await company.aggregate()
  expect(searchesOf(company)).toEqual([
    'name:owner',
    'name:"ada.lind" OR name:"bo.dahl" OR attributes.id:"P1" OR attributes.id:"P2" OR attributes.id:"P3"',
  ])

  company.calls.length = 0
  await company.aggregate()
  expect(searchesOf(company)).toEqual(['name:owner'])
})

test('a large first load reads all names once instead', async () => {
  const HR = Object.fromEntries(Array.from({ length: 501 }, (_, at) => [`h${at}`, named(`Ada Lind${at}`)]))
  const company = await companyWith({
    config: { identityScopeQuery: 'name:owner' },
    identities: { 'Ada.Lind7': {} },
    sources: { HR },
  })
  await company.aggregate()

  expect(searchesOf(company)).toEqual(['name:owner', '*'])
  expect(company.ownerOf('HR/h7')).toMatch(/^ada\.lind7\d+$/)
})

test('a name that is no unique definition is withheld', async () => {
  const company = await companyWith({
    config: { ...OUT_OF_SCOPE, uniqueAttributeDefinitions: [ID] },
    identities: { alind: {} },
    sources: { HR: { h1: named('Ada Lind', { name: 'ALind' }) } },
  })
  await company.aggregate()

  expect(company.names).toEqual(['owner'])
  expect(company.logged.join()).toContain('an identity that it was not matched to')
})

test('a card whose people are not there joins nobody who comes later', async () => {
  const company = await companyWith({
    config: { keepTogether: [{ keep: 'mara.jensen', fold: 'mara.jensen1' }] },
    sources: { HR: { h1: named('Mara Jensen'), h2: named('Mara Jensen') } },
  })
  await company.aggregate()
  Object.assign(company.identities, { 'mara.jensen': {}, 'mara.jensen1': {} })
  company.feed()
  for (let runs = 0; runs < 3; runs++) await company.aggregate()

  expect(company.names).toEqual(['mara.jensen', 'mara.jensen1', 'mara.jensen2', 'mara.jensen3', 'owner'])
  expect(company.logged.join()).toContain('when the card was first read')
})
