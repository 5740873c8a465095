// People who go, a few or many at once, and those who come back.
import { describe, expect, test } from 'vitest'
import { BY_NAME, LINK_EXACT, companyWith, keyOf, named } from '../support/company'

const ROBERT = named('Robert Hale', { born: '1980-05-17', title: 'Lecturer' })
const BOB = named('Bob Hale', { title: 'Guest' })
const BORN = { attribute: 'born', algorithm: 'lig3', fusionScore: 80, mandatory: true }

/** HR knows Robert's birthday, and the directory knows him only as Bob. */
async function afterRobertLeft(config = {}, { identities = {}, inHr = {}, name = 'robert.hale' } = {}) {
  const company = await companyWith({
    identities,
    sources: { HR: { h1: { ...ROBERT, ...inHr } }, AD: {} },
    cards: { AD: { sourceType: 'orphan' } },
    config: {
      ...LINK_EXACT,
      matchingConfigs: [...BY_NAME.matchingConfigs, BORN],
      keepLastMatchValues: true,
      ...config,
    },
  })
  await company.aggregate()
  company.put('AD/a1', { ...BOB, $identity: name })
  await company.aggregate()
  expect(company.person(name).statuses).not.toContain('leaver')

  company.put('HR/h1')
  await company.aggregate()
  return company
}

describe('keepLastMatchValues', () => {
  test.each([
    ['a person', {}],
    ['a baseline', { identities: { bob: BOB }, inHr: { $identity: 'bob' }, name: 'bob' }],
  ])('%s whose card is turned off for a while keeps what Match compares', async (_, setup) => {
    const { name = 'robert.hale' } = setup
    const company = await afterRobertLeft({}, setup)
    company.put('HR/h1', ROBERT)
    await company.aggregate()
    company.config.sources[0].enabled = false
    await company.aggregate()
    expect(company.person(name).born).toBe(ROBERT.born)

    company.config.sources[0].enabled = true
    await company.aggregate()
    expect(company.ownerOf('HR/h1')).toBe(name)
  })

  test('a leaver keeps what Match compares, and is recognised on returning', async () => {
    const company = await afterRobertLeft({ forceAttributeRefreshEachRun: true })
    await company.aggregate()
    expect(company.person('robert.hale')).toMatchObject({ ...ROBERT, title: 'Guest' })
    expect(company.person('robert.hale').statuses).toContain('leaver')

    company.put('HR/h2', ROBERT)
    await company.aggregate()
    expect(company.ownerOf('HR/h2')).toBe('robert.hale')
    expect(company.person('robert.hale').statuses).not.toContain('leaver')

    company.put('HR/h2', { ...ROBERT, last: 'Hale-Ng' })
    await company.aggregate()
    expect(company.person('robert.hale').last).toBe('Hale-Ng')
  })

  test('with it off, he comes back as a second person', async () => {
    const company = await afterRobertLeft({ keepLastMatchValues: false, matchAllAccounts: false })
    expect(company.person('robert.hale')).toMatchObject({ first: 'Bob', statuses: ['nonMatched'] })

    company.put('HR/h2', ROBERT)
    await company.aggregate()
    expect(company.ownerOf('HR/h2')).toBe('robert.hale1')
  })

  test('a baseline keeps them too, but only if it had an authoritative account', async () => {
    const company = await afterRobertLeft(
      { forceAttributeRefreshEachRun: true },
      { identities: { rhale: {}, guest: {} }, inHr: { $identity: 'rhale' }, name: 'rhale' },
    )
    company.put('AD/a2', named('Gil Marsh', { $identity: 'guest' }))
    await company.aggregate()
    company.put('AD/a2', named('Gil Moor', { $identity: 'guest' }))
    await company.aggregate()

    expect(company.person('rhale')).toMatchObject({ first: 'Robert', born: ROBERT.born })
    expect(company.person('guest').last).toBe('Moor')
  })

  test('a defined value is not made again from itself, or from nothing', async () => {
    const normalAttributeDefinitions = [{ name: 'born', expression: 'on $!born', refresh: true }]
    const company = await afterRobertLeft({ normalAttributeDefinitions })
    await company.aggregate()

    expect(company.person('robert.hale').born).toBe('on 1980-05-17')
  })

  test('reading the account keeps them, even if the read is first to miss the HR account', async () => {
    const company = await afterRobertLeft()
    company.put('HR/h2', ROBERT)
    await company.aggregate()
    company.put('HR/h2')

    const [{ attributes }] = await company.command('std:account:read', {
      identity: company.person('robert.hale').id,
    })
    expect(attributes).toMatchObject({ first: 'Robert', born: ROBERT.born, accounts: [keyOf('AD/a1')] })
    expect(attributes.statuses).toContain('leaver')
  })

  test("an account that was someone else's takes its values with it", async () => {
    const company = await afterRobertLeft()
    company.put('HR/h2', { ...ROBERT, born: '1999-01-02', $identity: 'robert.hale' })
    await company.aggregate()
    await company
      .configure({ keepApart: [{ source: 'HR', account: 'h2', identity: 'robert.hale' }] })
      .aggregate()

    expect(company.person('robert.hale').born).toBeUndefined()
  })

  test('the status is listed only with the setting', async () => {
    const company = await companyWith()
    const listed = async () =>
      (await company.command('std:entitlement:list', { type: 'status' })).map(({ identity }) => identity)

    expect(await listed()).not.toContain('leaver')
    company.configure({ keepLastMatchValues: true })
    expect(await listed()).toContain('leaver')
  })
})

describe("maxRemovedPercent on a source's card", () => {
  const twenty = (prefix) =>
    Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${prefix}${n}`, named(`${prefix} N${n}`)]))

  async function afterLosing(count, source, cards, config = {}) {
    const company = await companyWith({ sources: { HR: twenty('h'), Students: twenty('s') }, cards, config })
    await company.aggregate()
    for (const id of Object.keys(company.sources[source]).slice(0, count)) delete company.sources[source][id]
    company.put('HR/joiner', named('Jo Newman'))
    return company
  }

  test("a graduation does not stop HR's joiners", async () => {
    const company = await afterLosing(15, 'Students', { Students: { maxRemovedPercent: 75 } })
    await company.aggregate()

    expect(company.ownerOf('HR/joiner')).toBe('jo.newman')
  })

  test('other sources keep the general limit', async () => {
    const company = await afterLosing(15, 'HR', { Students: { maxRemovedPercent: 100 } })

    await expect(company.aggregate()).rejects.toThrow(/"HR" would lose 15 .* over maxRemovedPercent \(20\)/)
  })

  test('it can be stricter, and the refusal names the card', async () => {
    const company = await afterLosing(
      10,
      'HR',
      { HR: { maxRemovedPercent: '10' } },
      { maxRemovedPercent: 100 },
    )

    await expect(company.aggregate()).rejects.toThrow('sources[0].maxRemovedPercent (10)')
  })

  test.each([0, 101, 'most'])('%s is a config error', async (maxRemovedPercent) => {
    await expect(companyWith({ cards: { HR: { maxRemovedPercent } } })).rejects.toThrow(
      'sources[0].maxRemovedPercent',
    )
  })
})
