// A reviewer can choose only among those whom a form offers, so deferLookAlikes waits until all of them exist.
import { expect, test } from 'vitest'
import { LINK_EXACT, REVIEW, companyWith, named } from '../support/company'
import { COMPARED, knownPeople, learnedOn, newAccounts } from '../support/crowd'

const TWIN = named('Daniela Frost')

const withDaniel = (sources, config = {}) =>
  companyWith({
    identities: { daniel: named('Daniel Frost') },
    sources,
    cards: { AD: { sourceType: 'orphan', disableNonMatchingAccounts: true } },
    config: { ...REVIEW, deferLookAlikes: true, ...config },
  })

test('a twin who arrives in three sources is asked about once, and then offered', async () => {
  const company = await withDaniel({ AD: { a1: TWIN }, HR: { h1: TWIN }, Students: { s1: TWIN } })
  const withForms = () => ['AD/a1', 'HR/h1', 'Students/s1'].filter((ref) => company.formsAbout(ref).length)

  await company.aggregate()
  await company.aggregate()
  expect(withForms()).toEqual(['HR/h1'])

  company.answer('HR/h1')
  await company.aggregate()
  expect(withForms()).toEqual([])

  await company.aggregate()
  expect(company.candidatesFor('Students/s1')).toEqual(['daniela.frost', 'daniel'])

  company.answer('Students/s1', 'daniela.frost')
  await company.aggregate()
  expect(company.candidatesFor('AD/a1')).toEqual(['daniela.frost', 'daniel'])
  expect(company.account('AD/a1').disabled).toBe(false)
})

test('with the setting off, each form offers only the other twin', async () => {
  const company = await withDaniel({ HR: { h1: TWIN }, Students: { s1: TWIN } }, { deferLookAlikes: false })
  await company.aggregate()

  expect(['HR/h1', 'Students/s1'].map((ref) => company.candidatesFor(ref))).toEqual([['daniel'], ['daniel']])
})

test("a joiner's directory account is not offered to a namesake alone", async () => {
  const born = { attribute: 'born', algorithm: 'lig3', fusionScore: 100 }
  const company = await companyWith({
    identities: { father: named('Conrad Yates', { born: '1968-04-17' }) },
    sources: { HR: { h1: named('Conrad Yates', { born: '2007-09-21' }) }, AD: { a1: named('Conrad Yates') } },
    cards: { AD: { sourceType: 'orphan' } },
    config: {
      ...REVIEW,
      deferLookAlikes: true,
      fusionAverageScore: 90,
      matchingConfigs: [...REVIEW.matchingConfigs, born],
    },
  })
  await company.aggregate()
  expect(company.formsAbout('AD/a1')).toEqual([])

  await company.aggregate()
  expect(company.candidatesFor('AD/a1').toSorted()).toEqual(['conrad.yates', 'father'])
})

test('directory accounts do not wait for each other', async () => {
  const company = await withDaniel({ AD: { a1: TWIN, a2: TWIN } })
  await company.aggregate()

  expect(['AD/a1', 'AD/a2'].map((ref) => company.candidatesFor(ref))).toEqual([['daniel'], ['daniel']])
})

test('nobody is created who looks like an account under review', async () => {
  const company = await withDaniel({ HR: { h1: TWIN }, Students: {} })
  await company.aggregate()

  // Too unlike Daniel for a match, and like enough to Daniela.
  company.configure({ fusionAverageScore: 99.5 }).put('Students/s1', TWIN)
  await company.aggregate()
  company.answer('HR/h1')
  await company.aggregate()
  await company.aggregate()

  expect(company.names).toEqual(['daniel', 'daniela.frost', 'owner'])
  expect(company.candidatesFor('Students/s1')).toEqual(['daniela.frost'])
})

test('deleteEmpty keeps an empty person whom a deferred account may belong to', async () => {
  const matchingConfigs = [
    ...REVIEW.matchingConfigs,
    { attribute: 'born', algorithm: 'lig3', fusionScore: 100 },
  ]
  const company = await withDaniel(
    { HR: { h1: named('Conrad Yates', { born: '1968-04-17' }) }, AD: {} },
    { matchingConfigs, fusionAverageScore: 90, deleteEmpty: true },
  )
  await company.aggregate()
  company.put('HR/h1')
  company.put('HR/h2', named('Conrad Yates', { born: '2007-09-21' }))
  company.put('AD/a1', named('Conrad Yates'))
  await company.aggregate()
  await company.aggregate()

  expect(company.candidatesFor('AD/a1').toSorted()).toEqual(['conrad.yates', 'conrad.yates1'])
})

test.each([
  ['HR', 'AD', true],
  ['AD', 'HR', true],
  ['AD', 'HR', false],
])(
  'an exact match is not linked while an account under review fits it too: %s, %s, %s',
  async (first, second, deferLookAlikes) => {
    const company = await companyWith({
      identities: { father: named('Conrad Yates'), namesake: named('Conrad Yates') },
      sources: {
        [first]: {},
        [second]: {},
        HR: { h1: named('Conrad Yates') },
        AD: { a1: named('Conrad Yates') },
      },
      cards: { AD: { sourceType: 'orphan' } },
      config: {
        ...LINK_EXACT,
        deferLookAlikes,
        keepApart: [{ source: 'AD', account: 'a1', identity: 'namesake' }],
      },
    })
    await company.aggregate()

    expect(company.candidatesFor('HR/h1')).toHaveLength(2)
    expect(company.ownerOf('AD/a1')).toBeUndefined()
  },
)

test("the learned model does not give a son's directory account to his father", async () => {
  const name = { first: 'William', last: 'Zbigniewski', phone: '5550100042' }
  async function ownerBeside(accounts) {
    const company = await companyWith({
      config: learnedOn(COMPARED, { uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }] }),
      identities: { ...knownPeople(), father: { ...name, born: '1961-04-07' } },
      sources: { HR: { ...newAccounts(), ...accounts }, AD: { a1: name } },
      cards: { AD: { sourceType: 'orphan' } },
    })
    await company.aggregate()
    return company.ownerOf('AD/a1')
  }

  expect(await ownerBeside({})).toBe('father')
  expect(await ownerBeside({ son: { ...name, born: '1990-11-23' } })).toBeUndefined()
})
