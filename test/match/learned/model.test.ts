import { expect, test } from 'vitest'
import { personNumber } from '../../../bench/people'
import { Columns } from '../../../src/match/learned/columns'
import { fitRates } from '../../../src/match/learned/fitting'
import { Population } from '../../../src/match/learned/population'
import { priorRates } from '../../../src/match/learned/rates'
import { toStoredModel } from '../../../src/match/learned/stored-model'
import { finish } from '../../../src/model/steps'
import { companyWith } from '../../support/company'
import { configWith } from '../../support/config'
import { COMPARED, KNOWN, crowdWith, knownPeople, learnedOn, newAccounts } from '../../support/crowd'

const warningsOf = (company) => company.logged.filter((line) => line.startsWith('warn')).join('\n')
const SETTINGS = { placeholderValues: [], matchNicknames: [] }

async function fitted(setup?) {
  const company = await crowdWith(setup)
  await company.aggregate()
  return { company, model: structuredClone(company.config.fusionMatchModel) }
}

function addJoiners(company, count) {
  for (let number = 0; number < count; number++)
    company.sources.HR[`j${number}`] = personNumber(9000 + number)
  company.feed()
}

test('an aggregation stores the model, with no value of anyone, and a dry run does not', async () => {
  const company = await crowdWith()
  await company.dryRun()
  expect(company.config.fusionMatchModel).toBeUndefined()

  await company.aggregate()
  const model = company.config.fusionMatchModel
  expect(model).toMatchObject({ version: 1, accounts: 80 })
  expect(model.attributes.map(({ kind }) => kind)).toEqual(['givenName', 'familyName', 'date', 'phone'])
  expect(JSON.stringify(model)).not.toContain(personNumber(3).last)
  expect(warningsOf(company)).toBe('')
})

test('the largest model is under 16 KB', () => {
  const attributes = Array.from({ length: 30 }, (_, at) => ({
    attribute: `aRatherLongAttributeName${at}`,
    kind: 'givenName',
  }))
  const columns = new Columns(attributes, SETTINGS, Date.now())
  const about = {
    fittedAt: new Date().toISOString(),
    accounts: 7500,
    seen: { accounts: 1e6, decisions: 1e6 },
  }
  expect(JSON.stringify(toStoredModel(columns, priorRates(columns), about)).length).toBeLessThan(16_000)
})

test('the order of the rows changes nothing', async () => {
  const reversed = (rows) => Object.fromEntries(Object.entries(rows).toReversed())
  const other = await companyWith({
    config: learnedOn(),
    identities: reversed(knownPeople()),
    sources: { HR: reversed(newAccounts()) },
  })
  await other.aggregate()

  expect(other.config.fusionMatchModel.attributes).toEqual((await fitted()).model.attributes)
})

test('a quiet day scores with the stored model', async () => {
  const { company, model } = await fitted()
  company.put('HR/late', { ...personNumber(102), first: `${personNumber(102).first}x` })
  await company.aggregate()

  expect(company.ownerOf('HR/late')).toBe('u102')
  expect(company.config.fusionMatchModel).toEqual(model)
})

test.each([
  ['200 more accounts', (company) => addJoiners(company, 200)],
  ['other attributes', (company) => company.configure(learnedOn(['first', 'last', 'born']))],
  ['another kind', (company) => (company.config.matchAttributes[3].kind = 'identifier')],
])('%s bring a new fit', async (_, change) => {
  const { company, model } = await fitted()
  addJoiners(company, 15)
  change(company)
  await company.aggregate()

  expect(company.config.fusionMatchModel.attributes).not.toEqual(model.attributes)
})

test('a pinned model is never refitted, outlives a reset, and refuses other attributes', async () => {
  const { company, model } = await fitted({ config: { matchModelPinned: true } })
  addJoiners(company, 200)
  await company.aggregate()
  await company.configure({ reset: true }).aggregate()
  expect(company.config.fusionMatchModel).toEqual(model)

  await expect(company.configure(learnedOn(['first', 'last'])).aggregate()).rejects.toThrow(
    /other attributes.*matchModelPinned/,
  )
})

test('a reset clears a model that is not pinned', async () => {
  const { company } = await fitted()
  await company.configure({ reset: true }).aggregate()
  expect(company.config.fusionMatchModel).toBe(false)
})

test.each([
  [{ version: 2 }, 'is of version 2'],
  ['garbage', 'cannot be read'],
])(
  'the stored model %j fails the run if pinned, and is otherwise replaced',
  async (fusionMatchModel, words) => {
    const company = await crowdWith({ config: { fusionMatchModel, matchModelPinned: true } })
    await expect(company.aggregate()).rejects.toThrow(words)

    await company.configure({ matchModelPinned: false }).aggregate()
    expect(warningsOf(company)).toContain(words)
    expect(company.config.fusionMatchModel.version).toBe(1)
  },
)

test('it learns from correlated accounts what no newcomer could show', async () => {
  const accounts = Object.entries(knownPeople()).map(([name, person], at) => [
    name,
    { ...person, last: at % 3 ? personNumber(5000 + at).last : `${person.last}x`, $identity: name },
  ])
  const company = await companyWith({
    config: learnedOn(),
    identities: knownPeople(),
    sources: { HR: Object.fromEntries(accounts) },
  })
  await company.aggregate()

  const [first, last] = company.config.fusionMatchModel.attributes
  expect(first.m.same).toBeGreaterThan(0.9)
  expect(last.m.same).toBeLessThan(0.2)
})

test("it learns from reviewers' answers", async () => {
  const renamed = Object.entries(knownPeople()).map(([name, person], at) => [
    name,
    { ...person, first: at % 3 ? personNumber(5000 + at).first : `${person.first}x` },
  ])
  const company = await companyWith({
    config: learnedOn(COMPARED, { matchAutoLink: false }),
    identities: knownPeople(),
    sources: { HR: Object.fromEntries(renamed) },
  })
  await company.aggregate()
  for (const [name] of renamed.filter(([id]) => company.formsAbout(`HR/${id}`).length > 0))
    company.answer(`HR/${name}`, name)
  delete company.config.fusionMatchModel
  await company.aggregate()

  expect(company.config.fusionMatchModel.seen.decisions).toBeGreaterThan(100)
  expect(company.config.fusionMatchModel.attributes[0].m.same).toBeLessThan(0.2)
})

test('with too little to learn from it says so, stores nothing, and links only an exact match', async () => {
  const [exact, near] = [personNumber(1), personNumber(2)]
  const company = await companyWith({
    config: learnedOn(),
    identities: knownPeople(),
    sources: { HR: { exact, near: { ...near, first: `${near.first}x` } } },
  })
  await company.aggregate()

  expect(warningsOf(company)).toMatch(/too few accounts to learn from \(2, and it takes 50\).*priors/)
  expect(company.config.fusionMatchModel).toBeUndefined()
  expect([company.ownerOf('HR/exact'), company.candidatesFor('HR/near')]).toEqual(['u1', ['u2']])
})

test('estimates that do not converge are not used', () => {
  const kinds = ['givenName', 'familyName', 'date', 'phone']
  const columns = new Columns(
    COMPARED.map((attribute, at) => ({ attribute, kind: kinds[at] })),
    SETTINGS,
    Date.now(),
  )
  const population = new Population(columns)
  for (const person of Object.values(knownPeople())) population.add(columns.profileOf(person))
  const trainingSet = Object.values(newAccounts()).map((account) => ({
    account: columns.profileOf(account),
    isSettled: false,
  }))
  const prior = { rates: priorRates(columns), accounts: 20 }

  expect(finish(fitRates(population, trainingSet, prior)).rates).toBeDefined()
  expect(finish(fitRates(population, trainingSet, { ...prior, mostRounds: 1 }))).toMatchObject({
    why: 'unsettled',
  })
})

test.each([
  ['is constant', () => ({ extra: 'same@example.com' })],
  ['is empty', () => ({})],
  ['never agrees', (number) => ({ extra: `R${1000 + number}` })],
])('an attribute that %s is named, and links no stranger', async (words, more) => {
  const company = await companyWith({
    config: learnedOn([...COMPARED, 'extra']),
    identities: knownPeople(more),
    sources: { HR: newAccounts(KNOWN, more) },
  })
  await company.aggregate()

  expect(warningsOf(company)).toContain(`"extra" ${words}`)
  const linked = Object.keys(company.sources.HR).filter((id) =>
    /^u\d+$/.test(company.ownerOf(`HR/${id}`) ?? ''),
  )
  expect(linked.filter((id) => id.slice(1) % 2 === 1)).toEqual([])
  expect(linked.length).toBeGreaterThanOrEqual(55)
})

test('two copies of one attribute are named, and count once', async () => {
  const copied = (rows) =>
    Object.fromEntries(Object.entries(rows).map(([id, row]) => [id, { ...row, mobile: row.phone }]))
  const company = await companyWith({
    config: learnedOn([...COMPARED, 'mobile']),
    identities: copied(knownPeople()),
    sources: { HR: copied({ ...newAccounts(), x: { phone: personNumber(1).phone } }) },
  })
  await company.aggregate()

  expect(warningsOf(company)).toContain('"mobile" is a copy of "phone"')
  expect(company.ownerOf('HR/x')).not.toBe('u1')
})

test.each([
  [{ matchAttributes: [] }, /matchAttributes.*nothing to compare/],
  [
    { matchReviewProbability: 95, matchLinkProbability: 95 },
    /matchLinkProbability.*above matchReviewProbability/,
  ],
  [{ matchAttributes: [{ attribute: 'first', kind: 'name' }] }, /matchAttributes\[0\]\.kind/],
])('the settings %j are refused', (settings, message) => {
  expect(() => configWith(learnedOn(COMPARED, settings))).toThrow(message)
})

test('with no attributes of its own, it compares those of the rules', () => {
  const matchingConfigs = ['first', 'last', 'last'].map((attribute) => ({ attribute, algorithm: 'dice' }))
  expect(configWith({ matchModel: 'learned', matchingConfigs }).comparedAttributes).toEqual(['first', 'last'])
})
