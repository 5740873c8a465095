import { expect, test } from 'vitest'
import { BY_NAME, ID, LINK_EXACT, REVIEW, companyWith, keyOf, named, undated } from '../support/company'

const MARA = named('Mara Jensen')

async function aggregated(setup) {
  const company = await companyWith({ config: LINK_EXACT, identities: { mara: MARA }, ...setup })
  await company.aggregate()
  return company
}

test('an account that matches nobody becomes a person', async () => {
  const company = await companyWith({
    config: { includeIdentities: false },
    sources: { HR: { h1: named('Wen Liu') } },
  })

  expect(await company.aggregate()).toEqual([
    {
      key: { simple: { id: 'P1' } },
      disabled: false,
      attributes: {
        ...named('Wen Liu'),
        id: 'P1',
        name: 'wen.liu',
        accounts: [keyOf('HR/h1')],
        'missing-accounts': [keyOf('HR/h1')],
        sources: '[HR]',
        originSource: 'HR',
        originAccount: keyOf('HR/h1'),
        mainAccount: null,
        statuses: ['nonMatched', 'uncorrelated'],
        actions: [],
        reviews: [],
        history: [expect.stringMatching(/^\[\d{4}-\d\d-\d\d\] Set h1 \[HR\] as NonMatched$/)],
      },
    },
  ])
})

test('each exact match is linked, and the person stays a candidate for the next', async () => {
  const company = await aggregated({ sources: { HR: { h1: MARA }, AD: { a1: MARA } } })

  expect(company.person('mara')).toMatchObject({
    sources: '[AD] [HR]',
    statuses: ['auto', 'baseline', 'uncorrelated'],
  })
  expect(undated(company.person('mara').history)).toContain('Auto-assigned h1 [HR] to existing identity')
})

test.each([
  ['a near match', { sources: { HR: { h1: named('Mara Jenssen') } } }, ['mara']],
  ['an exact match with merging off', { config: REVIEW, sources: { HR: { h1: MARA } } }, ['mara']],
  [
    'an exact match with two people',
    { identities: { mara: MARA, mara2: MARA }, sources: { HR: { h1: MARA } } },
    ['mara', 'mara2'],
  ],
  [
    'a match on a placeholder',
    { identities: { mara: named('Mara Unknown') }, sources: { HR: { h1: named('Mara Unknown') } } },
    ['mara'],
  ],
])('%s goes to review', async (_, setup, candidates) => {
  const company = await aggregated(setup)

  expect(company.ownerOf('HR/h1')).toBeUndefined()
  expect(company.candidatesFor('HR/h1').toSorted()).toEqual(candidates)
})

test('someone who is new in two sources becomes one person', async () => {
  const company = await aggregated({
    sources: { HR: { h1: named('Wen Liu') }, Temps: { t1: named('Wen Liu') } },
  })
  expect([company.ownerOf('HR/h1'), company.ownerOf('Temps/t1')]).toEqual(['wen.liu', undefined])

  await company.aggregate()
  expect(company.ownerOf('Temps/t1')).toBe('wen.liu')
})

test('a look-alike goes on waiting while ISC has given the first no identity', async () => {
  const company = await aggregated({ sources: { HR: { h1: named('Wen Liu'), h2: named('Wen Liu') } } })
  company.tenant.removeIdentities([company.tenant.identityNamed('wen.liu')])

  expect(await company.command('std:account:list')).toHaveLength(3)
})

test('with no reviewer, a match is withheld, and the others go ahead', async () => {
  const company = await aggregated({
    config: BY_NAME,
    sources: { HR: { h1: named('Mara Jenssen'), h2: named('Wen Liu') } },
  })

  expect(company.names).toEqual(['mara', 'owner', 'wen.liu'])
  expect(company.logged.join('\n')).toContain('error: Source "HR" has no reviewer')
})

test("a new person is never given another's name, and uses up no number while withheld", async () => {
  const config = {
    ...REVIEW,
    uniqueAttributeDefinitions: [ID],
    normalAttributeDefinitions: [{ name: 'name', expression: '$login' }],
  }
  const company = await aggregated({ config, sources: { HR: { h1: named('Wen Liu', { login: 'MARA' }) } } })
  await company.aggregate()

  expect(company.names).toEqual(['mara', 'owner'])
  expect(company.config.fusionState).toEqual({ id: 2 })
  expect(company.logged.join('\n')).toMatch(/error: h1 \[HR\] is withheld.*"MARA".*"mara".*unique definition/)
})

test('two accounts of one identity that is out of scope make one person, on that identity', async () => {
  const ofMara = { ...MARA, $identity: 'mara' }
  const company = await aggregated({
    config: { ...LINK_EXACT, identityScopeQuery: 'name:owner' },
    sources: { HR: { h1: ofMara }, AD: { a1: ofMara } },
  })
  await company.aggregate()

  expect(company.names).toEqual(['mara', 'owner'])
  expect(company.ownerOf('AD/a1')).toBe('mara')
})

test("an orphan source creates nobody, and disables neither a joiner's account nor a correlated one", async () => {
  const company = await aggregated({
    config: { ...LINK_EXACT, identityScopeQuery: 'name:owner' },
    sources: {
      AD: { joiner: named('Wen Liu'), stray: named('Print Server'), known: { ...MARA, $identity: 'mara' } },
      HR: { h1: named('Wen Liu') },
    },
    cards: { AD: { sourceType: 'orphan', disableNonMatchingAccounts: true } },
  })

  expect(company.names).toEqual(['owner', 'wen.liu'])
  expect(['joiner', 'stray', 'known'].map((id) => company.account(`AD/${id}`).disabled)).toEqual([
    false,
    true,
    false,
  ])
})

test('the result does not depend on the page size', async () => {
  const HR = Object.fromEntries(
    ['Wen Liu', 'Wen Liu', 'Mara Jensen', 'Bo Dahl', 'Bo Dahll', 'Ida Roos'].map((name, at) => [
      `h${at}`,
      named(name),
    ]),
  )
  const stored = async (batchSize) =>
    (await aggregated({ config: { ...LINK_EXACT, batchSize }, sources: { HR } })).people.map(
      ({ attributes }) => attributes,
    )

  expect(await stored(1)).toEqual(await stored(250))
})
