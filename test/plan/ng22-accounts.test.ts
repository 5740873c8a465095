// Where a source that ran NG 2.2 gets other statuses and another schema from the same config.
import { expect, test } from 'vitest'
import { companyWith, named } from '../support/company'

const NG22 = { ngVersion: '2.2' }

test('the schema also lists the attributes of identities that no source, map or definition has', async () => {
  const identities = { ana: named('Ana Silva', { FIRST: 'A', office: 'Porto', badges: ['b1', 'b2'] }) }
  const company = await companyWith({ identities })
  company.tenant.identityAttributes.set('unused', { id: 'unused', attribute: { name: 'unused' } })
  const discovered = async (config) => (await company.configure(config).discoverSchema()).attributes

  const under21 = await discovered({})
  expect((await discovered(NG22)).slice(under21.length).map(({ name, multi }) => [name, multi])).toEqual([
    ['badges', true],
    ['email', false],
    ['office', false],
    ['unused', false],
  ])
  expect(await discovered({ includeIdentities: false })).toEqual(under21)
})
