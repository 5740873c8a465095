// Faults that merge two people, or create one twice, as those who run such a connector meet them.
import { expect, test } from 'vitest'
import { LINK_EXACT, REVIEW, companyWith, named } from '../support/company'

const TOVE = named('Tove Ekdal')
const rule = (attribute, algorithm, more = {}) => ({ attribute, algorithm, fusionScore: 80, ...more })
const withRules = (...matchingConfigs) => ({ ...LINK_EXACT, matchingConfigs })

async function aggregated(setup, times = 2) {
  const company = await companyWith({ config: LINK_EXACT, identities: { tove: TOVE }, ...setup })
  for (let run = 0; run < times; run++) await company.aggregate()
  return company
}

test('a display name that two identities share makes no identity, and joins none', async () => {
  const displayName = 'Ekdal, Tove'
  const company = await aggregated({
    identities: { te1: { ...TOVE, displayName }, te2: { ...TOVE, displayName } },
  })

  expect(company.names).toEqual(['owner', 'te1', 'te2'])
  expect(company.tenant.identities.size).toBe(3)
})

test.each(['a', 'm', 'z'])('the best of many look-alikes is offered first, when called %s', async (best) => {
  const weaker = ['b', 'c', 'd', 'x', 'y'].map((name) => [name, named(`Tove Ekdorf${name}`)])
  const company = await aggregated({
    config: { ...REVIEW, fusionMaxCandidatesForForm: 2 },
    identities: { ...Object.fromEntries(weaker), [best]: TOVE },
    sources: { HR: { h1: named('Tove Ekdahl') } },
  })

  expect(company.candidatesFor('HR/h1')).toEqual([best, expect.any(String)])
})

const BADGE_RULES = [
  rule('badge', 'lig3'),
  rule('badge', 'double-metaphone', { fusionScore: 10, skipMatchIfMissing: false }),
]

test.each(
  BADGE_RULES.flatMap((each) =>
    [null, ' ', [''], '-', '0000-00-00 00:00'].map((badge) => [badge, each.algorithm, each]),
  ),
)('namesakes who both have the badge %j go to review under %s', async (badge, _, badgeRule) => {
  const company = await aggregated(
    {
      config: { ...withRules(rule('last', 'lig3'), badgeRule), fusionAverageScore: 50 },
      identities: { tove: { ...TOVE, badge } },
      sources: { HR: { h1: { ...TOVE, badge } } },
    },
    1,
  )

  expect(company.candidatesFor('HR/h1')).toEqual(['tove'])
})

test.each([
  ['double-metaphone', 'Carin', 'Karen'],
  ['name-matcher', '张伟', '章伟'],
  [
    'jaro-winkler',
    'Maria de los Dolores Inmaculada Concepcion Ana',
    'Maria de los Dolores Inmaculada Concepcion Ava',
  ],
])(
  'twins whom %s cannot tell apart go to review, and "new identity" is final',
  async (algorithm, one, other) => {
    const company = await aggregated({
      config: withRules(rule('first', algorithm), rule('last', algorithm)),
      identities: { twin: { first: one, last: 'Ekdal' } },
      sources: { HR: { h1: { first: other, last: 'Ekdal' } } },
    })
    company.answer('HR/h1')
    for (let run = 0; run < 3; run++) await company.aggregate()

    expect(company.ownerOf('HR/h1')).toBe(`${other}.ekdal`.toLowerCase())
    expect(company.formsAbout('HR/h1')).toEqual([])
  },
)

test.each(['name-matcher', 'jaro-winkler', 'lig3', 'dice', 'double-metaphone'])(
  'equal names in any script are linked under %s, and others are not',
  async (algorithm) => {
    const names = ['Соколова', 'الخطيب', '김민준', 'शर्मा', '林', 'ศรีสุข']
    const people = Object.fromEntries(names.map((last, at) => [`p${at}`, { first: 'A', last }]))
    const company = await aggregated(
      { config: withRules(rule('last', algorithm)), identities: people, sources: { HR: people } },
      1,
    )

    expect(Object.keys(people).map((id) => company.ownerOf(`HR/${id}`))).toEqual(Object.keys(people))
  },
)

test.each(['false', 'False', ''])('automatic linking that is stored as %j is off', async (off) => {
  const company = await aggregated({
    config: { ...REVIEW, fusionMergingExactMatch: off },
    sources: { HR: { h1: TOVE } },
  })

  expect(company.candidatesFor('HR/h1')).toEqual(['tove'])
})

test('two exact matches go to review, even if the form has room for one', async () => {
  const company = await aggregated({
    config: { ...LINK_EXACT, fusionMaxCandidatesForForm: 1 },
    identities: { tove: TOVE, tove2: TOVE },
    sources: { HR: { h1: TOVE } },
  })

  expect(company.candidatesFor('HR/h1')).toHaveLength(1)
})

test("a name that only a person's older account has finds them, through a card too", async () => {
  const company = await aggregated({
    config: {
      ...LINK_EXACT,
      matchAllAccounts: true,
      attributeMaps: [{ newAttribute: 'last', existingAttributes: ['sn'] }],
    },
    sources: {
      HR: { h1: { ...TOVE, $identity: 'tove' } },
      AD: { a1: { first: 'Tove', sn: 'Quisling', $identity: 'tove' } },
      Temps: { t1: named('Tove Quisling') },
    },
  })

  expect(company.candidatesFor('Temps/t1')).toEqual(['tove'])
})

test('someone who is new in three sources, and misspelt in one, is one person and one review', async () => {
  const company = await aggregated(
    {
      identities: {},
      sources: { HR: { h1: TOVE }, Temps: { t1: named('Tove Ekdahl') }, Guests: { g1: TOVE } },
    },
    3,
  )

  expect(company.names).toEqual(['owner', 'tove.ekdal'])
  expect(company.ownerOf('Guests/g1')).toBe('tove.ekdal')
  expect(company.candidatesFor('Temps/t1')).toEqual(['tove.ekdal'])
})

test('a match that waited for a reviewer is raised once there is one, and only once', async () => {
  const company = await aggregated({
    config: { ...REVIEW, fusionOwnerIsGlobalReviewer: false },
    sources: { HR: { h1: named('Tove Ekdahl') } },
  })
  company.configure(REVIEW)
  await company.aggregate()
  const [{ id }] = company.formsAbout('HR/h1')

  company.put('HR/h1', named('Tove Ekdahl', { desk: '12' }))
  await company.aggregate()
  await company.aggregate()
  expect(company.formsAbout('HR/h1').map((form) => form.id)).toEqual([id])
  expect(company.names).toEqual(['owner', 'tove'])
})

test.each([
  ['tove', 'tove'],
  [undefined, 'tove.ekdahl'],
])('the answer %s is applied, however long ago its form ran out', async (answer, owner) => {
  const company = await aggregated({ sources: { HR: { h1: named('Tove Ekdahl') } } })
  company.answer('HR/h1', answer)
  const longAgo = '2019-03-01T00:00:00Z'
  for (const stored of [...company.tenant.formDefinitions.values(), ...company.tenant.formInstances.values()])
    Object.assign(stored, { created: longAgo, modified: longAgo, expire: longAgo })
  await company.aggregate()
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe(owner)
  expect(company.formsAbout('HR/h1')).toEqual([])
})

test('three answers that name one person are all applied by one run', async () => {
  const accounts = ['HR/h1', 'HR/h2', 'AD/a1']
  const company = await aggregated({
    config: { ...LINK_EXACT, deferLookAlikes: false },
    sources: { HR: { h1: named('Tove Ekdahl'), h2: named('Tova Ekdal') }, AD: { a1: named('Tove Ekdall') } },
  })
  for (const account of accounts) company.answer(account, 'tove')
  await company.aggregate()

  expect(accounts.map((account) => company.ownerOf(account))).toEqual(['tove', 'tove', 'tove'])
})

test.each([
  ['a later run', true],
  ['the run that sees them leave', false],
])('a rehire who returns in %s keeps their id and name, and gets the new values', async (_, runsBetween) => {
  const company = await aggregated({
    config: REVIEW,
    identities: {},
    sources: { HR: { old: { ...TOVE, job: 'Cook' } } },
  })
  const { id } = company.person('tove.ekdal')
  company.put('HR/old')
  if (runsBetween) await company.aggregate()

  company.put('HR/new', { ...TOVE, job: 'Chef' })
  await company.aggregate()
  company.answer('HR/new', 'tove.ekdal')
  await company.aggregate()

  expect(company.names).toEqual(['owner', 'tove.ekdal'])
  expect(company.person('tove.ekdal')).toMatchObject({ id, job: 'Chef' })
})

test('an exact link that an administrator moved does not come back', async () => {
  const company = await aggregated({
    identities: { tove: TOVE, runa: named('Runa Holt') },
    sources: { HR: { h1: TOVE } },
    cards: { HR: { correlationMode: 'correlate' } },
  })
  company.correlate('HR/h1', 'runa')
  for (let run = 0; run < 3; run++) await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('runa')
  expect(company.tenant.identityOf(company.account('HR/h1')).name).toBe('runa')
})
