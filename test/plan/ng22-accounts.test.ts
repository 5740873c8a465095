// Where a source that ran NG 2.2 gets other statuses and another schema from the same config.
import { describe, expect, test } from 'vitest'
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

test('the status "new" lasts for one command, on people and baselines alike', async () => {
  const company = await companyWith({ sources: { HR: { h1: named('Ana Silva') } }, config: NG22 })
  const newOnes = () => company.names.filter((name) => company.person(name).statuses.includes('new'))

  await company.aggregate()
  expect(newOnes()).toEqual(['ana.silva', 'owner'])

  const [read] = await company.command('std:account:read', { identity: company.person('ana.silva').id })
  expect(read.attributes.statuses).not.toContain('new')

  company.put('HR/h2', named('Bo Lind'))
  await company.aggregate()
  expect(newOnes()).toEqual(['bo.lind'])

  company.put('HR/h3', named('Cy Novak'))
  await company.configure({ ngVersion: '2.1' }).aggregate()
  expect(newOnes()).toEqual([])
})

test.each([
  ['2.1', 11],
  ['2.2', 12],
])('a %s source lists %i statuses', async (ngVersion, count) => {
  const company = await companyWith({ config: { ngVersion } })

  expect(await company.command('std:entitlement:list', { type: 'status' })).toHaveLength(count)
})

test.each([
  ['2.1', false],
  ['2.2', true],
])('under %s, someone with only a record is an orphan: %s', async (ngVersion, isOrphan) => {
  const company = await companyWith({
    sources: { HR: { h1: named('Ana Silva') }, Badges: {} },
    cards: { Badges: { sourceType: 'record' } },
    config: { ngVersion },
  })
  await company.aggregate()
  company.put('Badges/b1', named('Ana Silva', { $identity: 'ana.silva' }))
  company.put('HR/h1')
  await company.aggregate()
  expect(company.person('ana.silva').statuses.includes('orphan')).toBe(isOrphan)

  await company.configure({ deleteEmpty: true }).aggregate()
  expect(company.names.includes('ana.silva')).toBe(!isOrphan)
})

describe('a baseline whose identity leaves the scope', () => {
  async function narrowed(count, config = {}) {
    const names = Array.from({ length: count }, (_, n) => `temp${n}`)
    const company = await companyWith({
      identities: { staff: {}, ...Object.fromEntries(names.map((name) => [name, {}])) },
      sources: { HR: { h1: named('Ana Silva', { $identity: 'staff' }) } },
      config: { ...NG22, fusionOwnerIsGlobalReviewer: true, ...config },
    })
    await company.aggregate()
    return company.configure({ identityScopeQuery: 'name:nobody' })
  }

  test('is an orphan until it returns, and a read leaves that as it is', async () => {
    const company = await narrowed(1)
    const read = async () =>
      (await company.command('std:account:read', { identity: company.person('temp0').id }))[0].attributes
    expect((await read()).statuses).not.toContain('orphan')

    await company.aggregate()
    expect(company.names.filter((name) => company.person(name).statuses.includes('orphan'))).toEqual([
      'temp0',
    ])
    expect((await read()).statuses).toContain('orphan')

    await company.configure({ identityScopeQuery: '*' }).aggregate()
    expect(company.person('temp0').statuses).not.toContain('orphan')
  })

  test.each([
    ['2.1', ['owner', 'staff', 'temp0']],
    ['2.2', ['owner', 'staff']],
  ])('under %s, deleteEmpty leaves %j', async (ngVersion, names) => {
    const company = await narrowed(1, { ngVersion, deleteEmpty: true })
    await company.aggregate()

    expect(company.names).toEqual(names)
  })

  test('stays if it was requested', async () => {
    const company = await narrowed(1, { deleteEmpty: true })
    company.person('temp0').statuses.push('requested')
    company.tenant.changed()
    await company.aggregate()

    expect(company.names).toContain('temp0')
  })

  test('counts towards mass removal, against all Fusion accounts', async () => {
    const company = await narrowed(10, { deleteEmpty: true })
    await expect(company.aggregate()).rejects.toThrow('would delete 10 of the 12 Fusion accounts')

    await company.configure({ allowMassRemoval: true }).aggregate()
    expect(company.names).toEqual(['owner', 'staff'])
  })
})
