// Stored people whose identity is missing, shared or gone.
import { expect, test } from 'vitest'
import { FUSION_SOURCE_ID, identityIdFor } from '../../src/sandbox/tenant'
import { LINK_EXACT, companyWith, keyOf, named, undated } from '../support/company'
import { keysOf, outputFor, seedFusionAccount } from '../support/stored'

const MARA = named('Mara Jensen')
const THEO = named('Theo Okoro')

test('a baseline that ISC has not correlated is not made again', async () => {
  const company = await companyWith({ identities: { mara: MARA } })
  const first = await company.aggregate()
  company.tenant.account(FUSION_SOURCE_ID, 'P1').identityId = undefined
  company.tenant.changed()

  expect(await company.command('std:account:list')).toEqual(first)
})

test('two Fusion accounts on one identity both stay, each with its own links', async () => {
  const company = await companyWith({
    config: LINK_EXACT,
    identities: { mara: MARA },
    sources: {
      HR: { h1: { ...MARA, $identity: 'mara' }, h2: { ...MARA, $identity: 'mara' } },
      AD: { a1: MARA },
    },
  })
  seedFusionAccount(company, 'A', 'mara', { ...MARA, name: 'one', accounts: [keyOf('HR/h1')] })
  seedFusionAccount(company, 'B', 'mara', { ...MARA, name: 'two', accounts: [keyOf('HR/h2')] })
  const outputs = await company.aggregate()

  expect(outputFor(outputs, 'A').accounts).toEqual([keyOf('AD/a1'), keyOf('HR/h1')])
  expect(outputFor(outputs, 'B').accounts).toEqual([keyOf('HR/h2')])
  expect(company.logged.join('\n')).toContain('"one" and "two" belong to one identity')
})

test.each([
  ['has none', undefined],
  ['is gone', 'deleted'],
])('a Fusion account whose identity %s serves the identity of its account', async (_, identity) => {
  const company = await companyWith({
    identities: { mara: MARA },
    sources: { HR: { h1: { ...MARA, $identity: 'mara' } } },
  })
  seedFusionAccount(company, 'A', undefined, { name: 'mara', accounts: [keyOf('HR/h1')] })
  // The sandbox never shows a deleted identity's id on an account, as ISC does for a while.
  company.faults.push(async ({ path, query }, next, context) => {
    if (!identity || path !== '/accounts' || !query.filters.includes(FUSION_SOURCE_ID)) return undefined
    await next()
    const rows = await context.res.json()
    return Response.json(
      rows.map((row) => Object.assign(row, { identityId: identityIdFor(identity), uncorrelated: false })),
    )
  })
  const outputs = await company.aggregate()

  expect(keysOf(outputs)).toEqual(['A', 'P1'])
  expect(outputFor(outputs, 'A')).toMatchObject({ accounts: [keyOf('HR/h1')], 'missing-accounts': [] })
})

test.each(['name:owner', 'name:owner OR name:theo'])(
  'a person with no identity does not hold the accounts of two identities (scope %s)',
  async (identityScopeQuery) => {
    const company = await companyWith({
      config: { identityScopeQuery },
      identities: { mara: MARA, theo: THEO },
      sources: { HR: { h1: { ...THEO, $identity: 'theo' }, h2: { ...MARA, $identity: 'mara' } } },
    })
    seedFusionAccount(company, 'A', undefined, {
      name: 'mara.jensen',
      originAccount: keyOf('HR/h2'),
      accounts: [keyOf('HR/h1'), keyOf('HR/h2')],
    })
    const outputs = await company.aggregate()

    expect(outputFor(outputs, 'A').accounts).toEqual([keyOf('HR/h2')])
    expect(undated(outputFor(outputs, 'A').history)).toEqual(['Unlinked h1 [HR]'])
    expect(company.ownerOf('HR/h1')).toMatch(/^theo/)
  },
)

test('deleteEmpty does not keep an emptied person for an account that went to someone else', async () => {
  const company = await companyWith({
    config: { ...LINK_EXACT, deleteEmpty: true },
    sources: { HR: { h1: named('Mara Jenssen') } },
  })
  await company.aggregate()
  company.identities.mara = MARA
  company.put('HR/h1')
  company.put('HR/h2', MARA)
  await company.aggregate()

  expect([company.names, company.ownerOf('HR/h2')]).toEqual([['mara', 'owner'], 'mara'])
})
