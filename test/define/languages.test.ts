// Formatters and transforms in whole commands, where they read accounts, other people and the tenant.
import { describe, expect, test } from 'vitest'
import { sourceIdFor } from '../../src/sandbox/tenant'
import { ID, NAME, companyWith, named } from '../support/company'
import { attribute, op } from '../support/languages'

const formatter = (name, expression) => ({ name, language: 'formatter', expression, refresh: true })
const transform = (name, expression) => ({ name, language: 'transform', expression, refresh: true })

function companyDefining(definitions, { config, identities, sources } = {}) {
  return companyWith({
    config: { sources: [{ name: 'HR' }], normalAttributeDefinitions: definitions, ...config },
    identities: { ada: named('Ada Lind'), bo: named('Bo Ek', { mail: 'bo@example.com' }), ...identities },
    sources: {
      HR: {
        h1: named('Ada Lind', { boss: ' [E2] ', hired: '2025-01-31', $identity: 'ada' }),
        h2: named('Bo Ek', { number: 'e2', $identity: 'bo' }),
      },
      ...sources,
    },
  })
}

test('a value error keeps what is stored, is reported without the value, and touches nothing else', async () => {
  const company = await companyDefining([
    formatter('year', '{hired | DATE_FORMAT, 2006}'),
    formatter('loud', '{last | UPPER}'),
  ])
  await company.aggregate()
  company.put('HR/h1', named('Ada Berg', { hired: 'next spring', $identity: 'ada' }))
  await company.aggregate()

  expect(company.person('ada')).toMatchObject({ year: '2025', loud: 'BERG' })
  expect(company.logged).toContainEqual(expect.stringMatching(/^error: The definition of "year" gave .*ada/))
  expect(company.logged.join()).not.toContain('next spring')
})

test('a list makes the attribute multi-valued, and >> adds to it from run to run', async () => {
  const company = await companyDefining([formatter('surnames', '>>[{last}]')])
  await company.aggregate()
  company.put('HR/h1', named('Ada Berg', { $identity: 'ada' }))
  await company.aggregate()

  expect(company.person('ada').surnames).toEqual(['Lind', 'Berg'])
})

test('an id may be made from a unique value under a name that is only like it', async () => {
  const login = { name: 'userName', language: 'formatter', expression: '{last | LOWER}' }
  const id = { name: 'id', language: 'formatter', expression: 'id-{user_name}' }
  const company = await companyDefining([], { config: { uniqueAttributeDefinitions: [login, id, NAME] } })
  await company.aggregate()

  expect(company.person('ada').id).toBe('id-lind')
})

test('a definition never reads its own last result under a name that is like its own', async () => {
  const company = await companyDefining([formatter('jobTitle', '{job_title}!')], {
    identities: { cy: named('Cy Roe', { jobTitle: 'Clerk' }) },
  })
  await company.aggregate()
  await company.aggregate()

  expect(company.person('cy').jobTitle).toBe('Clerk!')
})

describe('looking up other people', () => {
  const BADGES = {
    Badges: { b1: { 'Holder No': ['x', 'E2'], door: 'north' }, b2: { 'Holder No': 'e2', door: 'East' } },
  }
  const DEFINITIONS = [
    formatter('bossAccount', '{boss | FROM_ENTITY_ATTRIBUTE, HR, number, id}'),
    formatter('doors', '{boss | FROM_MANY_ENTITIES_ATTRIBUTE, BadgesUser, holder_no, door, ";"}'),
    formatter('door', '{boss | FROM_ENTITY_ATTRIBUTE, Badges, holder_no, door, none}'),
    formatter('kind', '{"B1" | FROM_ENTITY_ATTRIBUTE, Badges, id, type}'),
    formatter('mailOfBo', '{"bo" | FROM_ENTITY_ATTRIBUTE, Identities, name, mail}'),
    formatter('bossId', '{boss | FROM_ENTITY_ATTRIBUTE, Fusion, number, id, "not yet"}'),
  ]

  test('in a managed source, any other, the identities, and Fusion as it was stored', async () => {
    const company = await companyDefining(DEFINITIONS, { sources: BADGES })
    await company.aggregate()
    const found = { bossAccount: 'h2', doors: 'East;north', kind: 'Badges', mailOfBo: 'bo@example.com' }

    expect(company.person('ada')).toMatchObject({ ...found, bossId: 'not yet' })
    expect(company.person('ada').door ?? null).toBeNull()
    expect(company.logged).toContainEqual(expect.stringContaining('several in Badges have that holder_no'))

    const [read] = await company.command('std:account:read', { identity: company.person('ada').id })
    expect(read.attributes).toMatchObject({ ...found, bossId: company.person('bo').id })
  })

  test('a source is read once, and a failed read fails the run', async () => {
    const company = await companyDefining(DEFINITIONS, { sources: BADGES })
    const isOfBadges = ({ query }) => query.filters?.includes(sourceIdFor('Badges'))
    await company.aggregate()
    expect(company.calls.filter(isOfBadges)).toHaveLength(1)

    company.fail('GET /accounts', { when: isOfBadges })
    await expect(company.aggregate()).rejects.toThrow('Could not aggregate')
  })

  test('an unknown source is refused, and an unknown attribute is reported', async () => {
    const company = await companyDefining(
      [formatter('x', '{boss | FROM_ENTITY_ATTRIBUTE, HR, numbr, last, none}')],
      { sources: BADGES },
    )
    await company.aggregate()
    expect(company.logged).toContainEqual(expect.stringContaining('looks for "numbr"'))

    company.configure({
      normalAttributeDefinitions: [formatter('x', '{boss | FROM_ENTITY_ATTRIBUTE, Bagdes, a, b}')],
    })
    await expect(company.command('std:test-connection')).rejects.toThrow(
      /definition of "x".*Did you mean "Badges"/,
    )
  })

  test("a manager's manager, and an identity by its uid", async () => {
    const byUid = op('rule', {
      name: 'Cloud Services Deployment Utility',
      operation: 'getReferenceIdentityAttribute',
      uid: op('lower', { input: attribute('first') }),
      attributeName: 'last',
    })
    const company = await companyDefining(
      [
        transform('top', op('static', { value: '$identity.getManager().manager.attributes.last' })),
        transform('own', byUid),
      ],
      {
        config: { identityScopeQuery: 'name:ada' },
        identities: {
          ada: named('Ada Lind', { manager: 'cy' }),
          cy: named('Cy Roe', { manager: 'di' }),
          di: named('Di Top'),
        },
      },
    )
    await company.aggregate()

    expect(company.person('ada')).toMatchObject({ top: 'Top', own: 'Lind' })
  })
})

describe("the tenant's transforms", () => {
  const LAST_NAME = op('accountAttribute', { applicationId: sourceIdFor('HR'), attributeName: 'last' })

  test('are read only for a name that the config lacks, and may name a source by its id', async () => {
    const company = await companyDefining([transform('x', op('reference', { id: 'Own' }))], {
      config: { namedExpressions: [{ name: 'Own', expression: op('static', { value: 'own' }) }] },
    })
    const reads = () => company.calls.filter(({ path }) => path === '/transforms')
    company.tenant.transforms = [{ id: 't1', name: 'Theirs', ...op('upper', { input: LAST_NAME }) }]
    await company.aggregate()
    expect(reads()).toEqual([])

    company.configure({ normalAttributeDefinitions: [transform('x', op('reference', { id: 'Theirs' }))] })
    await company.aggregate()
    expect([company.person('ada').x, reads().length]).toEqual(['LIND', 1])
  })

  test('one that is missing or cannot be read fails the run before any write', async () => {
    const company = await companyDefining([])
    company.tenant.transforms = [{ id: 't1', name: 'Theirs', ...op('lower') }]
    company.configure({
      uniqueAttributeDefinitions: [ID, NAME, transform('x', op('reference', { id: 'Thiers' }))],
    })
    await expect(company.aggregate()).rejects.toThrow(/definition of "x".*Did you mean "Theirs"/)

    company.fail('GET /transforms', { status: 403 })
    await expect(company.aggregate()).rejects.toThrow('403')
    expect(company.writes).toEqual([])
  })
})

test('accountAttribute filters and sorts the accounts of one source', async () => {
  const cases = [
    [{}, 'oldest'],
    [{ accountSortDescending: true }, 'newest'],
    [{ accountSortDescending: true, accountSortAttribute: 'rank' }, 'oldest'],
    [{ accountSortAttribute: 'rank', accountReturnFirstLink: true }, null],
    [{ accountFilter: '!(nativeIdentity == "a3") && entitlements == false' }, 'newest'],
    [{ accountPropertyFilter: 'rank.isNull() || groups.containsAll({"x", "z"})' }, 'newest'],
    [{ accountPropertyFilter: 'groups.in({"y"}) && login.endsWith("est")' }, 'oldest'],
  ]
  const definitions = cases.map(([more], at) =>
    transform(
      `case${at}`,
      op('accountAttribute', { applicationName: 'AD [source]', attributeName: 'login', ...more }),
    ),
  )
  const AD = {
    a1: { login: 'newest' },
    a2: { rank: '10' },
    a3: { login: 'oldest', rank: '9', groups: ['x', 'y'] },
  }
  const company = await companyDefining(definitions, {
    config: { sources: [{ name: 'HR' }, { name: 'AD' }] },
    sources: {
      AD: Object.fromEntries(Object.entries(AD).map(([id, row]) => [id, { ...row, $identity: 'ada' }])),
    },
  })
  for (const [at, id] of ['a3', 'a2', 'a1'].entries())
    company.account(`AD/${id}`).created = `202${at}-01-01T00:00:00Z`
  company.tenant.changed()
  await company.aggregate()

  expect(definitions.map(({ name }) => company.person('ada')[name] ?? null)).toEqual(
    cases.map(([, login]) => login),
  )
})
