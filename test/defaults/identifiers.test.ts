// With no setting to ask for it, nobody's identifier changes or goes to another.
import { afterEach, describe, expect, test, vi } from 'vitest'
import { storeAggregation } from '../../src/sandbox/ingest'
import { ID, NAME, REVIEW, companyWith, named } from '../support/company'
import { USERNAME, create } from '../support/requests'

const DEFINITIONS = { uniqueAttributeDefinitions: [ID, NAME, USERNAME] }
const DIRECTORY = { Directory: { sourceType: 'orphan' } }

afterEach(() => vi.useRealTimers())

async function aggregated({ config = {}, ...setup }, times = 1) {
  const company = await companyWith({ config: { ...DEFINITIONS, ...config }, ...setup })
  for (let run = 0; run < times; run++) await company.aggregate()
  return company
}

const usernamesOf = (company, ...names) => names.map((name) => company.person(name).username)

describe('the value that an identity has', () => {
  test('stays theirs, and of two who have one, the first keeps it', async () => {
    const identities = {
      ada: named('Ada Lind', { username: 'Lind_3' }),
      bo: named('Bo Dahl', { username: 'lind_3' }),
      cy: named('Cy Ray', { username: 'N/A' }),
    }
    expect(usernamesOf(await aggregated({ identities }), 'ada', 'bo', 'cy')).toEqual([
      'Lind_3',
      'bdahl',
      'cray',
    ])
  })

  test('stays theirs out of scope, and when the definition comes later', async () => {
    const company = await aggregated({
      config: { includeIdentities: false, uniqueAttributeDefinitions: [ID, NAME] },
      identities: { ada: { username: 'lind3' }, bo: { username: 'dahl7' } },
      sources: { HR: { h1: named('Ada Lind', { $identity: 'ada' }) } },
    })
    await company.configure(DEFINITIONS).discoverSchema()
    company.put('HR/h2', named('Bo Dahl', { $identity: 'bo' }))
    await company.aggregate()
    expect(usernamesOf(company, 'ada', 'bo')).toEqual(['lind3', 'dahl7'])
  })

  test.each([
    [{}, 'MBERG'],
    [{ checkMode: 'localPart' }, 'mberg@old.example.com'],
    [{ name: 'user name' }, 'mberg'],
  ])('goes to nobody else, though it is out of scope: %j', async (definition, value) => {
    const { name } = { ...USERNAME, ...definition }
    const company = await aggregated({
      config: {
        includeIdentities: false,
        uniqueAttributeDefinitions: [ID, NAME, { ...USERNAME, ...definition }],
      },
      identities: { mats: { [name]: value }, mia: named('Mia Berg') },
      sources: { HR: { h1: named('Mona Berg') } },
    })
    expect(company.person('mona.berg')[name]).toBe('mberg1')
    expect((await create(company, 'mia')).attributes[name]).toBe('mberg2')
  })
})

describe("a managed account's login", () => {
  const withLogin = (owner, config = {}) =>
    aggregated({
      config: {
        ...REVIEW,
        attributeMaps: [{ newAttribute: 'username', existingAttributes: ['uid'] }],
        ...config,
      },
      identities: { jo: named('Jo Smith') },
      sources: {
        HR: { h1: named('Jill Smith') },
        Directory: { d1: named(owner, { uid: 'jsmith', name: 'jill.smith' }) },
      },
      cards: DIRECTORY,
    })

  test('goes to no stranger, from a run or a request', async () => {
    const company = await withLogin('Xavier Ng', { includeIdentities: false })
    expect(company.person('jill.smith1').username).toBe('jsmith1')
    expect((await create(company, 'jo')).attributes.username).toBe('jsmith2')
  })

  test('waits for the joiner whose account it may be, and their name does not', async () => {
    const company = await withLogin('Jill Smith', {
      identityScopeQuery: 'name:owner',
      fusionMergingExactMatch: true,
    })
    expect(company.person('jill.smith').username).toBeUndefined()

    await company.aggregate()
    expect([company.ownerOf('Directory/d1'), ...usernamesOf(company, 'jill.smith')]).toEqual([
      'jill.smith',
      'jsmith',
    ])
  })
})

describe('a value that ISC has yet to store', () => {
  const SMITHS = { john: named('John Smith'), jane: named('Jane Smith'), jim: named('Jim Smith') }
  const withSmiths = () => aggregated({ config: { includeIdentities: false }, identities: SMITHS })
  async function unstored(company, name) {
    const [account] = await company.command('std:account:create', { attributes: { name, actions: 'fusion' } })
    return account.attributes.username
  }

  test('goes to no other request and to no newcomer, and again to its holder', async () => {
    const company = await withSmiths()
    const issued = await Promise.all(['john', 'jane'].map((name) => unstored(company, name)))
    expect(new Set(issued)).toEqual(new Set(['jsmith', 'jsmith1']))
    expect(await unstored(company, 'jane')).toBe(issued[1])

    company.put('HR/h1', named('Joe Smith'))
    await company.aggregate()
    expect(usernamesOf(company, 'joe.smith')).toEqual(['jsmith2'])
    expect(JSON.stringify(company.config.fusionPendingValues)).not.toMatch(/smith|john/)
  })

  test('is forgotten once it is seen stored, or after seven days', async () => {
    const company = await withSmiths()
    await create(company, 'john')
    await unstored(company, 'jane')
    await company.aggregate()
    expect(company.config.fusionPendingValues.username).toHaveLength(1)

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7.1 * 86_400_000 })
    expect(await unstored(company, 'jim')).toBe('jsmith1')
  })

  test('of an aggregation goes to no request, and to the same newcomer if ISC discards the run', async () => {
    const company = await withSmiths()
    company.put('HR/h1', named('Joe Smith'))
    await company.command('std:account:list')
    expect(await unstored(company, 'john')).toBe('jsmith1')

    storeAggregation(company.tenant, await company.command('std:account:list'))
    expect(usernamesOf(company, 'joe.smith')).toEqual(['jsmith'])
    await company.aggregate()
    expect(company.config.fusionPendingOfRun).toEqual({})
  })

  test('stops a run that was about to issue it', async () => {
    const company = await withSmiths()
    company.put('HR/h1', named('Joe Smith'))
    company.faults.push(async ({ path }) => {
      if (path !== '/form-definitions') return
      company.faults.length = 0
      await unstored(company, 'john')
    })
    await expect(company.aggregate()).rejects.toThrow('Another command')
  })

  test('is not sent unless it is saved', async () => {
    const company = await withSmiths()
    company.fail('PATCH /sources', {
      status: 403,
      when: ({ body }) => JSON.stringify(body).includes('Pending'),
    })
    await expect(unstored(company, 'john')).rejects.toThrow('403')
  })
})

test.each([
  ['2.1', 'P2'],
  ['2.2', 'P4'],
])('under %s, a counter that is behind goes on with %s', async (ngVersion, expected) => {
  const company = await aggregated({
    config: { ngVersion, includeIdentities: false, deleteEmpty: true },
    sources: { HR: { h1: named('Ada Lind'), h2: named('Bo Dahl'), h3: named('Cy Ray') } },
  })
  company.put('HR/h2')
  await company.aggregate()
  company.configure({ fusionState: { id: 1 } }).put('HR/h4', named('Di Moss'))
  await company.aggregate()
  expect(company.person('di.moss').id).toBe(expected)
})
