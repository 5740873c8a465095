import fc from 'fast-check'
import { expect, test } from 'vitest'
import { REVIEW, companyWith, named } from '../support/company'

const MOST_RUNS = 12
const SOURCES = ['HR', 'Students', 'Directory']
const rehireKeys = SOURCES.map((source) => ({
  source,
  attribute: 'number',
  searchIn: ['HR::number', 'Directory::number'],
}))

const account = fc.record({
  source: fc.constantFrom(...SOURCES),
  name: fc.constantFrom('Ada Lind', 'Ada Lindh', 'Ada Okafor', 'Tom Lind', 'Tom Weiss', 'Bo Dahl'),
  number: fc.constantFrom('E1', 'E2', 'E3', ''),
})

const tangle = fc.record({
  accounts: fc.array(account, { minLength: 3, maxLength: 7 }),
  deferLookAlikes: fc.boolean(),
  fusionMergingExactMatch: fc.boolean(),
  choosesFirst: fc.boolean(),
})

test('however keys and names are tangled, no accounts wait for each other for good', async () => {
  const settles = fc.asyncProperty(tangle, async ({ accounts, choosesFirst, ...settings }) => {
    const sources = { HR: {}, Students: {}, Directory: {} }
    for (const source of SOURCES) sources[source].known = { number: 'E9', $identity: 'ada' }
    for (const [at, { source, name, number }] of accounts.entries())
      sources[source][`a${at}`] = named(name, { number })

    const company = await companyWith({
      config: { ...REVIEW, ...settings, rehireKeys },
      identities: { ada: named('Ada Lind') },
      sources,
      cards: { Directory: { sourceType: 'orphan' } },
    })
    const references = accounts.map(({ source }, at) => `${source}/a${at}`)
    const waiting = () => references.filter((each) => !each.startsWith('Directory') && !company.ownerOf(each))

    for (let run = 0; run < MOST_RUNS && waiting().length > 0; run++) {
      await company.aggregate()
      for (const reference of references.filter((each) => company.formsAbout(each).length > 0))
        company.answer(reference, choosesFirst ? company.candidatesFor(reference)[0] : undefined)
    }
    expect(waiting()).toEqual([])
  })
  await fc.assert(settles, { seed: 1, numRuns: 12 })
})
