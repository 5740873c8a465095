// The settings that decide which accounts a run takes, and the one-shot flags.
import { expect, test } from 'vitest'
import { NAME, REVIEW, companyWith, keyOf, named } from '../support/company'
import { keysOf } from '../support/stored'

const HR = {
  e1: named('Mara Jensen', { dept: 'IT' }),
  e2: named('Theo Okoro', { dept: 'Sales' }),
  e3: named('Wen Liu', { dept: 'IT' }),
  x4: named('Ida Roos', { dept: 'IT' }),
  x5: named('Bo Dahl', { dept: 'Sales' }),
}
const ONLY_IT = "accounts[?attributes.dept == 'IT']"

const withCard = (card = {}, config = {}) =>
  companyWith({ config: { includeIdentities: false, ...config }, sources: { HR }, cards: { HR: card } })

const linked = (company) => Object.keys(HR).filter((id) => company.ownerOf(`HR/${id}`))

test.each([
  [{ accountLimit: 2 }, [2, 4, 5, 5]],
  [{ accountLimit: 2, accountJmespathFilter: ONLY_IT }, [2, 3, 3]],
])('%j admits a batch in each run', async (card, totals) => {
  const company = await withCard(card)

  for (const total of totals) {
    expect(await company.aggregate()).toHaveLength(total)
    expect(company.config.batchCumulativeCount).toEqual({ HR: total })
  }
})

test('an accountLimit that is set later unlinks nobody', async () => {
  const company = await withCard()
  const first = await company.aggregate()
  company.configure({ sources: [{ name: 'HR', accountLimit: 1 }] })

  expect(await company.aggregate()).toEqual(first)
})

test.each([
  [{ accountFilter: 'name sw "e"' }, ['e1', 'e2', 'e3']],
  [{ accountJmespathFilter: ONLY_IT }, ['e1', 'e3', 'x4']],
  [{ accountFilter: 'name sw "e"', accountJmespathFilter: ONLY_IT }, ['e1', 'e3']],
  [{ accountJmespathFilter: 'nothing' }, []],
])('%j takes %j', async (card, ids) => {
  const company = await withCard(card, { batchSize: 2 })
  await company.aggregate()

  expect(linked(company)).toEqual(ids)
})

test.each(['length(accounts)', 'accounts[].name'])('the JMESPath filter %s fails the run', async (filter) => {
  const company = await withCard({ accountJmespathFilter: filter })

  await expect(company.aggregate()).rejects.toThrow('must give a list of whole accounts')
})

test('a machine account is left out, with a warning', async () => {
  const company = await withCard()
  company.account('HR/x5').isMachine = true
  await company.aggregate()

  expect(linked(company)).toEqual(['e1', 'e2', 'e3', 'x4'])
  expect(company.logged.join('\n')).toMatch(/warn: Source "HR": left out 1 account .*machine/)
})

test.each([
  [true, ['B7']],
  [false, ['B7', keyOf('HR/h2')]],
])('with skipAccountsWithMissingId %s, the keys are %j', async (skipAccountsWithMissingId, keys) => {
  const company = await companyWith({
    config: {
      includeIdentities: false,
      skipAccountsWithMissingId,
      uniqueAttributeDefinitions: [NAME],
      attributeMaps: [{ newAttribute: 'id', existingAttributes: ['badge'] }],
    },
    sources: { HR: { h1: named('Wen Liu', { badge: 'B7' }), h2: named('Bo Dahl') } },
  })

  expect(keysOf(await company.aggregate())).toEqual(keys.toSorted())
  expect(company.logged.join('\n').includes('h2 [HR] is withheld')).toBe(skipAccountsWithMissingId)
})

test('a changed definition waits for a forced refresh, which stays on until a run succeeds', async () => {
  const defining = (expression) => ({ normalAttributeDefinitions: [{ name: 'label', expression }] })
  const company = await withCard({}, defining('$first'))
  await company.aggregate()
  // The sandbox's clock runs ahead, which would make every row look as if it had changed during that run.
  await company.configure({ ...defining('$last'), fusionReadUpTo: company.tenant.tick() }).aggregate()
  expect(company.person('wen.liu').label).toBe('Wen')

  company.configure({ forceAttributeRefresh: true }).fail('GET /accounts', { status: 400, times: 1 })
  await expect(company.aggregate()).rejects.toThrow('400')
  await company.aggregate()
  expect([company.person('wen.liu').label, company.config.forceAttributeRefresh]).toEqual(['Liu', false])

  await company.configure({ ...defining('$dept'), forceAttributeRefreshEachRun: true }).aggregate()
  expect([company.person('wen.liu').label, company.config.forceAttributeRefreshEachRun]).toEqual(['IT', true])
})

test('reset sends nobody, clears forms and counters, and the next run starts from nothing', async () => {
  const company = await companyWith({
    config: REVIEW,
    identities: { mara: named('Mara Jenssen') },
    sources: { HR },
    cards: { HR: { accountLimit: 9 } },
  })
  const keys = keysOf(await company.aggregate())
  expect(company.tenant.formDefinitions.size).toBe(1)

  expect(await company.configure({ reset: true }).aggregate()).toEqual([])
  expect(company.tenant.formDefinitions.size).toBe(0)
  expect(company.config).toMatchObject({ reset: false, fusionState: false, processing: false })
  expect(company.config.batchCumulativeCount).toEqual({})

  expect(keysOf(await company.aggregate())).toEqual(keys)
})

test('an orphan is not disabled while ISC refuses to remove its correlation', async () => {
  const company = await companyWith({
    config: { keepApart: [{ source: 'AD', account: 'a1', identity: 'mara' }] },
    identities: { mara: HR.e1 },
    sources: { AD: { a1: { ...HR.e2, $identity: 'mara' } } },
    cards: { AD: { sourceType: 'orphan', disableNonMatchingAccounts: true } },
  })
  company.fail('PATCH /accounts', { status: 400, times: 1 })
  await company.aggregate()
  expect(company.account('AD/a1').disabled).toBe(false)

  await company.aggregate()
  expect(company.account('AD/a1').disabled).toBe(true)
})
