import { describe, expect, test } from 'vitest'
import { ID, NAME, companyWith, keyOf, named } from '../support/company'
import { configWith } from '../support/config'

const CY = named('Cy Novak')

/** Cy came as a student, and was hired later. HR is the first source. */
async function hiredStudent(config) {
  const company = await companyWith({
    config: { includeIdentities: false, attributeMerge: 'mainAccount', ...config },
    sources: {
      HR: { h0: named('Bo Dahl', { role: 'Cook', room: 'A1' }) },
      Students: { s1: { ...CY, role: 'Student' } },
    },
  })
  await company.aggregate()
  company.put('HR/h1', { ...CY, role: 'Tutor', room: 'B12' })
  company.correlate('HR/h1', 'cy.novak')
  await company.aggregate()
  return company
}

const cyIn = (company) => {
  const { role, room, mainAccount } = company.person('cy.novak')
  return [role ?? null, room ?? null, mainAccount ?? null]
}

const MAIN_IS_HR = { name: 'mainAccount', expression: '$!sources.HR.get(0)._id' }

describe('the main and origin merges', () => {
  test.each([
    ['mainAccount', [], ['Student', null, null]],
    ['originAccount', [], ['Student', null, null]],
    ['mainAccount', [MAIN_IS_HR], ['Tutor', 'B12', keyOf('HR/h1')]],
    ['originAccount', [MAIN_IS_HR], ['Student', null, keyOf('HR/h1')]],
  ])('%s reads one account alone, with %j', async (attributeMerge, normalAttributeDefinitions, expected) => {
    expect(cyIn(await hiredStudent({ attributeMerge, normalAttributeDefinitions }))).toEqual(expected)
  })

  test('while the origin is gone its values stand, and no definition feeds on them', async () => {
    const company = await hiredStudent({
      normalAttributeDefinitions: [{ name: 'role', expression: '$role (ext)', refresh: true }],
      attributeMaps: [{ newAttribute: 'room', attributeMerge: 'first' }],
    })
    company.put('Students/s1')
    await company.aggregate()
    await company.aggregate()

    expect(cyIn(company)).toEqual(['Student (ext)', 'B12', null])
  })

  test("an origin that turns out to be someone else's takes its values along", async () => {
    const company = await hiredStudent({})
    company.correlate('Students/s1', 'bo.dahl')
    await company.aggregate()

    expect(cyIn(company)).toEqual([null, null, null])
  })

  test("a baseline's origin is its identity, in scope or not", async () => {
    const company = await companyWith({
      config: { attributeMerge: 'originAccount' },
      identities: { ada: named('Ada Lind', { role: 'Nurse' }) },
      sources: { HR: { h1: named('Ada Berg', { role: 'Cook', $identity: 'ada' }) } },
    })
    await company.aggregate()
    expect(company.person('ada')).toMatchObject({ last: 'Lind', role: 'Nurse' })

    company.identities.ada.role = 'Matron'
    company.feed()
    await company.configure({ includeIdentities: false, forceAttributeRefresh: true }).aggregate()
    expect(company.person('ada').role).toBe('Matron')
  })

  test.each([
    [{}, 'first'],
    [{ ngVersion: '2.2' }, 'mainAccount'],
    [{ ngVersion: '2.2', attributeMerge: 'list' }, 'list'],
  ])('the default merge of %j is %s', (settings, expected) => {
    expect(configWith({ attributeMerge: undefined, ...settings }).attributeMerge).toBe(expected)
  })
})

describe('promoteMainAccountWhenOriginMissing', () => {
  const PROMOTE = { promoteMainAccountWhenOriginMissing: true }

  test('hands over as soon as it is turned on, and back when the origin returns', async () => {
    const company = await hiredStudent({})
    company.put('Students/s1')
    await company.aggregate()
    await company.configure(PROMOTE).aggregate()
    expect(cyIn(company)).toEqual(['Tutor', 'B12', keyOf('HR/h1')])

    company.put('Students/s1', { ...CY, role: 'Graduate' })
    company.correlate('Students/s1', 'cy.novak')
    await company.aggregate()
    expect(cyIn(company)).toEqual(['Graduate', null, null])
  })

  test.each([
    [[], ['Student', null, null]],
    [
      [{ newAttribute: 'mainAccount', existingAttributes: ['lead'], attributeMerge: 'first' }],
      ['Tutor', null, keyOf('HR/h1')],
    ],
  ])('an attribute of that name overrides it only through a card: %j', async (attributeMaps, expected) => {
    const company = await hiredStudent({ ...PROMOTE, attributeMaps, forceAttributeRefreshEachRun: true })
    company.put('HR/h1', { ...CY, role: 'Tutor', lead: keyOf('HR/h1') })
    company.put('Students/s1', { ...CY, role: 'Student', mainAccount: keyOf('HR/h1') })
    await company.aggregate()

    expect(cyIn(company)).toEqual(expected)
  })
})

describe('under NG 2.2 only', () => {
  test.each([
    ['2.1', ['raw', 'raw', null]],
    ['2.2', ['Cook', 'raw', 'Cook']],
  ])("%s: a later card reads an earlier card's result", async (ngVersion, expected) => {
    const company = await companyWith({
      config: {
        ngVersion,
        attributeMaps: [
          { newAttribute: 'before', existingAttributes: ['job'] },
          { newAttribute: 'job', existingAttributes: ['title'] },
          { newAttribute: 'after', existingAttributes: ['job'] },
          { newAttribute: 'elsewhere', existingAttributes: ['job'], attributeMerge: 'source', source: 'AD' },
        ],
      },
      sources: { HR: { h1: { ...CY, title: 'Cook', job: 'raw' } }, AD: {} },
    })
    await company.aggregate()

    const { after, before, elsewhere = null } = company.person('cy.novak')
    expect([after, before, elsewhere]).toEqual(expected)
  })

  test.each([
    ['2.1', null],
    ['2.2', 'B12'],
  ])("%s: a baseline's identity is its last account", async (ngVersion, expected) => {
    const company = await companyWith({
      config: { ngVersion, attributeMerge: 'first', attributeMaps: [{ newAttribute: 'room' }] },
      identities: { ada: named('Ada Lind', { room: 'B12' }) },
      sources: { HR: { h1: named('Ada Berg', { $identity: 'ada' }) } },
    })
    await company.aggregate()

    const { last, room = null } = company.person('ada')
    expect([last, room]).toEqual(['Berg', expected])
  })

  test('a baseline with no account keeps what its identity cannot supply, and so can still match', async () => {
    const attributeMaps = [{ newAttribute: 'last', attributeMerge: 'source', source: 'HR' }]
    const company = await companyWith({
      config: { ngVersion: '2.2', attributeMaps },
      identities: { ada: named('Ada Lind') },
    })
    await company.aggregate()

    expect(company.person('ada').last).toBe('Lind')
  })

  test('the identity of a person who is no baseline feeds nothing back', async () => {
    const company = await hiredStudent({ ngVersion: '2.2', attributeMerge: 'first', includeIdentities: true })
    company.put('HR/h1')
    await company.aggregate()

    expect(cyIn(company)).toEqual(['Student', null, null])
  })

  test.each([
    ['2.1', '||'],
    ['2.2', '[new, nonMatched, uncorrelated]|[]|[]'],
  ])("%s: a unique definition sees this run's lists", async (ngVersion, expected) => {
    const seen = { name: 'seen', expression: '$!statuses|$!actions|$!reviews' }
    const company = await companyWith({
      config: { ngVersion, includeIdentities: false, uniqueAttributeDefinitions: [ID, NAME, seen] },
      sources: { HR: { h1: CY } },
    })
    await company.aggregate()

    expect(company.person('cy.novak').seen).toBe(expected)
  })
})
