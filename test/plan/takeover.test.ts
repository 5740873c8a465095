// The first runs on a source that an older connector left.
import { expect, test } from 'vitest'
import { identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'
import { BY_NAME, ID, NAME, companyWith, keyOf, named, undated } from '../support/company'
import { keysOf, outputFor, seedForm, seedFusionAccount } from '../support/stored'

const MARA = named('Mara Jensen')
const THEO = named('Theo Okoro')
const WEN = named('Wen Liu')
const LOGIN = { name: 'login', expression: '$last', case: 'lower' }

const identifiersOf = ({ people }) =>
  people.map(({ nativeIdentity, attributes: { id, name, login } }) => [nativeIdentity, id, name, login])

/** Its keys, names and logins are not what today's definitions would give. */
async function leftByTheOlderConnector() {
  const company = await companyWith({
    config: {
      ...BY_NAME,
      uniqueAttributeDefinitions: [ID, NAME, LOGIN],
      fusionState: { id: 40, retired: 7 },
    },
    identities: { mara: MARA, theo: THEO, wen: WEN, ida: named('Ida Roos') },
    sources: {
      HR: {
        h1: { ...MARA, $identity: 'mara' },
        h2: THEO,
        h3: WEN,
        pending: named('Mara Jenssen'),
        linked: named('Theo Okorro'),
        created: named('Wenn Liu'),
      },
    },
  })
  const rawIdOf = (id) => company.account(`HR/${id}`).id
  const formAbout = (id, candidate, more = {}) => ({
    name: `Fusion Review - ${id} [HR] (${keyOf(`HR/${id}`)})`,
    formInput: { account: keyOf(`HR/${id}`), candidates: identityIdFor(candidate), newIdentity: 'false' },
    ...more,
  })

  const pending = seedForm(company, formAbout('pending', 'mara'))
  seedForm(company, formAbout('created', 'wen', { formData: { newIdentity: 'true' }, daysOld: 30 }))
  seedForm(company, {
    name: 'Fusion Review - linked [HR]',
    formInput: { account: { value: rawIdOf('linked'), displayName: 'linked', sourceName: 'HR' } },
    formData: { newIdentity: false, identities: identityIdFor('theo') },
  })

  seedFusionAccount(company, identityIdFor('owner'), 'owner', {
    id: 'P3',
    name: 'Olga Owner',
    login: 'boss',
    sourceOrigin: 'Identities',
    statuses: ['baseline', 'reviewer', 'activeReviews'],
    actions: [{ id: `reviewer:${sourceIdFor('HR')}` }],
  })
  seedFusionAccount(company, 'P7', 'mara', {
    ...MARA,
    name: 'Mara Jensen',
    login: 'LIU',
    statuses: 'baseline',
    accounts: keyOf('HR/h1'),
    history: ['[2025-01-02] Set Mara Jensen [Identities] as baseline'],
  })
  seedFusionAccount(company, 'P8', 'theo', {
    ...THEO,
    name: 'tokoro',
    login: 'okoro2',
    statuses: ['unmatched', 'edited'],
    originAccount: rawIdOf('h2'),
    accounts: [rawIdOf('h2')],
  })
  seedFusionAccount(company, keyOf('HR/h3'), 'wen', {
    ...WEN,
    id: 'P9',
    name: 'wliu',
    login: 'liu1',
    statuses: ['nonMatched', 'uncorrelated'],
    'missing-accounts': [keyOf('HR/h3')],
  })
  seedFusionAccount(company, 'P41', 'ida', { name: 'iroos', login: 'roos9', statuses: ['orphan'] })
  return { company, pending }
}

test.each([false, true])(
  'no key, name or unique value changes (forced refresh: %s)',
  async (forceAttributeRefresh) => {
    const { company } = await leftByTheOlderConnector()
    const before = identifiersOf(company)
    await company.configure({ forceAttributeRefresh }).aggregate()

    expect(identifiersOf(company)).toEqual([...before, ['P42', 'P42', 'wenn.liu', 'liu2']])
    expect(company.config.fusionState).toEqual({ id: 42, retired: 7 })
  },
)

test('pending forms stay, answers are applied, and the second run only deletes the answered forms', async () => {
  const { company, pending } = await leftByTheOlderConnector()
  const first = await company.aggregate()

  expect(company.formsAbout('HR/pending')).toEqual([pending])
  expect(company.person('owner')).toMatchObject({
    reviews: [pending.standAloneFormUrl],
    originSource: 'Identities',
  })
  expect(company.person('mara').statuses).toEqual(['baseline', 'candidate'])
  expect(company.person('wenn.liu').statuses).toEqual(['manual', 'uncorrelated'])
  expect(company.person('theo')).toMatchObject({
    accounts: [keyOf('HR/h2'), keyOf('HR/linked')],
    originAccount: company.account('HR/h2').id,
    statuses: ['authorized', 'edited', 'uncorrelated'],
  })
  expect(company.tenant.formDefinitions.size).toBe(3)

  expect(await company.aggregate()).toEqual(expect.arrayContaining(first))
  expect([company.people.length, ...company.tenant.formInstances.values()]).toEqual([6, pending])
})

test('a raw id that names no account is kept while a source is switched off', async () => {
  const company = await companyWith({ sources: { HR: {}, AD: { a1: MARA } }, identities: { mara: MARA } })
  const { id } = company.account('AD/a1')
  seedFusionAccount(company, 'A', 'mara', { name: 'mara', accounts: [id, 'no-such-id'] })

  await company
    .configure({ deleteEmpty: true, sources: [{ name: 'HR' }, { name: 'AD', enabled: false }] })
    .aggregate()
  expect(company.person('mara')['missing-accounts']).toEqual([id, 'no-such-id'])

  await company.configure({ sources: [{ name: 'HR' }, { name: 'AD' }] }).aggregate()
  expect(company.person('mara')['missing-accounts']).toEqual([keyOf('AD/a1')])
  expect(undated(company.person('mara').history)).toEqual([expect.stringMatching(/^Removed .*: no-such-id$/)])
})

async function withTwelveRawIdsOf(sourceName) {
  const company = await companyWith({ config: { deleteEmpty: true, includeIdentities: false } })
  for (let at = 0; at < 12; at++)
    seedFusionAccount(company, `A${at}`, undefined, { accounts: [`raw${at}`], sources: `[${sourceName}]` })
  return company
}

test('an emptied source stops the run, also if its links are raw ids', async () => {
  const company = await withTwelveRawIdsOf('HR')

  await expect(company.aggregate()).rejects.toThrow('"HR" would lose 12 of its 12')
})

test('the raw ids of a source whose card was removed stop the run only if their people would be deleted', async () => {
  const company = await withTwelveRawIdsOf('AD')

  await expect(company.aggregate()).rejects.toThrow(
    '12 of the 12 Fusion accounts, whose source has no enabled card',
  )
  expect(await company.configure({ deleteEmpty: false }).aggregate()).toHaveLength(12)
})

test('an account that came from an identity is a baseline, even if its statuses do not say so', async () => {
  const company = await companyWith({ config: { deleteEmpty: true }, identities: { mara: MARA } })
  seedFusionAccount(company, 'A', 'mara', { name: 'mara', sourceOrigin: 'Identities' })
  await company.aggregate()

  expect(keysOf(await company.aggregate())).toEqual(['A', 'P1'])
})

test("an upstream Fusion account's raw ids are carried, and its keys are not", async () => {
  const company = await companyWith({
    config: { includeIdentities: false },
    sources: { Old: { o1: { ...MARA, accounts: ['raw1', 'elsewhere::e1'] } } },
  })
  company.tenant.sources.get(sourceIdFor('Old')).type = 'Identity Fusion'
  const first = await company.aggregate()

  expect(outputFor(first, 'P1')['missing-accounts']).toEqual([keyOf('Old/o1'), 'raw1'])
  expect(await company.aggregate()).toEqual(first)
})
