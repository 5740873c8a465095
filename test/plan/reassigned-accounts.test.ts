// An account stays one person's.
import { expect, test } from 'vitest'
import { personNumber } from '../../bench/people'
import { REVIEW, companyWith, named } from '../support/company'

const DILYS = named('Dilys Orrin', { born: '1990-05-17', dept: 'Law' })
const TOMAS = named('Tomas Weisskopf', { born: '2001-09-09', dept: 'Sales' })
const CONFIG = { ...REVIEW, fusionFormAttributes: ['first', 'last', 'born'] }

async function withDilys(more = {}, cards = {}) {
  const company = await companyWith({
    config: CONFIG,
    sources: { HR: { h1: DILYS }, AD: {}, ...more },
    cards,
  })
  await company.aggregate()
  return company
}

/** An administrator has given her this directory account. */
async function linkDirectory(company, attributes) {
  company.put('AD/a1', { ...attributes, $identity: 'dilys.orrin' })
  await company.discoverSchema()
  await company.aggregate()
}

const reports = ({ logged }) => logged.filter((line) => line.includes('has probably gone to someone else'))

test.each([
  ['both names', { first: 'Tomas', last: 'Weisskopf' }],
  ['both names, the given one by two letters and its first', { first: 'Ilyse', last: 'Weisskopf' }],
  ['the given name and the birth date', { first: 'Tomas', born: '2001-09-09' }],
])('when %s change, the person keeps their values, in every run and every command', async (_, change) => {
  const company = await withDilys()
  company.put('HR/h1', { ...DILYS, ...change, dept: 'Sales' })
  await company.aggregate()
  await company.aggregate()

  expect(company.person('dilys.orrin')).toMatchObject(DILYS)
  expect(reports(company)).toEqual(
    [1, 2].map(() => expect.stringMatching(/^error: HR\/h1 .*unlink.*confirmAccountChanges/)),
  )
  for (const type of ['std:account:read', 'std:account:enable', 'std:account:disable']) {
    const [{ attributes }] = await company.command(type, { identity: 'P2' })
    expect(attributes).toMatchObject(DILYS)
  }
})

test.each([
  ['a marriage', { last: 'Weisskopf' }],
  ['a corrected typo in each name', { first: 'Dylis', last: 'Orin' }],
  ['a new given name', { first: 'Tomas' }],
  ['a new given name, with a slip mended in the birth date', { first: 'Tomas', born: '1990-05-18' }],
  ['a marriage, with a corrected birth date', { last: 'Weisskopf', born: '1971-02-03' }],
  ['names that were the wrong way round', { first: 'Orrin', last: 'Dilys' }],
])('%s is no such change', async (_, change) => {
  const company = await withDilys()
  company.put('HR/h1', { ...DILYS, ...change })
  await company.aggregate()

  expect([company.person('dilys.orrin'), reports(company)]).toMatchObject([change, []])
})

test('unlinking it leaves the person their values, and makes the stranger a person', async () => {
  const company = await withDilys()
  company.put('HR/h1', TOMAS)
  await company.aggregate()
  await company
    .configure({ keepApart: [{ source: 'HR', account: 'h1', identity: 'dilys.orrin' }] })
    .aggregate()

  expect([company.person('dilys.orrin'), company.ownerOf('HR/h1')]).toMatchObject([DILYS, 'tomas.weisskopf'])
})

test('confirming takes the changes that were reported, and no other', async () => {
  const company = await withDilys({ Temps: { t1: named('Bo Dahl') } })
  company.put('HR/h1', TOMAS)
  await company.aggregate()
  company.put('Temps/t1', named('Priya Stroud'))
  await company.configure({ confirmAccountChanges: true }).aggregate()
  await company.aggregate()

  expect([company.person('dilys.orrin'), company.person('bo.dahl')]).toMatchObject([TOMAS, named('Bo Dahl')])
  expect([company.config.confirmAccountChanges, reports(company).at(-1)]).toEqual([
    false,
    expect.stringContaining('Temps/t1'),
  ])
})

test('an account that supplies no name is noticed too, while the others go on feeding Map', async () => {
  const company = await withDilys()
  await linkDirectory(company, named('Dilys Orrin', { mail: 'dilys@x.example' }))
  company.put('AD/a1', named('Tomas Weisskopf', { mail: 'tomas@x.example' }))
  company.put('HR/h1', { ...DILYS, dept: 'Estates' })
  await company.aggregate()

  expect(company.person('dilys.orrin')).toMatchObject({ mail: 'dilys@x.example', dept: 'Estates' })
})

test('an account that was linked under other names may change, until those names do', async () => {
  const company = await withDilys()
  await linkDirectory(company, named('Backup Operator'))
  company.put('AD/a1', named('Backup Operator', { dept: 'IT' }))
  await company.aggregate()
  expect(reports(company)).toEqual([])

  company.put('AD/a1', TOMAS)
  await company.aggregate()
  expect(reports(company)).toHaveLength(1)
})

test('it is not correlated to the person, nor does it find them', async () => {
  const company = await withDilys({}, { HR: { correlationMode: 'correlate' } })
  company.put('HR/h1', TOMAS)
  company.put('AD/a1', TOMAS)
  await company.configure({ matchAllAccounts: true }).aggregate()

  expect([company.account('HR/h1').identityId, company.candidatesFor('AD/a1')]).toEqual([undefined, []])
})

test('nor is ISC told to correlate it by a reverse correlation attribute', async () => {
  const reverse = {
    correlationMode: 'reverse',
    correlationAttribute: 'hrId',
    correlationDisplayName: 'HR id',
  }
  const company = await withDilys({}, { HR: reverse })
  expect(company.person('dilys.orrin').hrId).toBe('h1')
  company.put('HR/h1', TOMAS)
  await company.aggregate()

  expect(company.person('dilys.orrin').hrId).toBeUndefined()
})

test("a rehire key in it does not lead to the account's former holder", async () => {
  const company = await withDilys()
  company.put('HR/h1', { ...TOMAS, number: 'E7' })
  company.put('AD/a1', { ...TOMAS, number: 'E7' })
  await company
    .configure({ rehireKeys: [{ source: 'AD', attribute: 'number', searchIn: ['HR::number'] }] })
    .aggregate()

  expect([company.ownerOf('AD/a1'), company.candidatesFor('AD/a1')]).toEqual(['tomas.weisskopf', []])
})

test('an id that changes hands while its card is off is noticed when the card is back', async () => {
  const company = await withDilys()
  await linkDirectory(company, DILYS)
  company.config.sources[1].enabled = false
  await company.aggregate()
  company.put('AD/a1', { ...TOMAS, $identity: 'dilys.orrin' })
  await company.aggregate()

  company.config.sources[1].enabled = true
  await company.aggregate()
  expect(reports(company)).toHaveLength(1)
})

test('an answer about an account that has since changed hands is discarded', async () => {
  const company = await withDilys()
  company.put('AD/a1', named('Dilys Orin'))
  await company.aggregate()
  company.answer('AD/a1', 'dilys.orrin')
  company.put('AD/a1', TOMAS)
  await company.aggregate()

  expect(company.ownerOf('AD/a1')).toBe('tomas.weisskopf')
})

test('a source whose ids have shifted is refused, and one confirmation takes it all', async () => {
  const rows = (shift) =>
    Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`h${at}`, personNumber(at + shift)]))
  const company = await companyWith({ config: CONFIG, sources: { HR: rows(0) } })
  await company.aggregate()
  const first = company.ownerOf('HR/h0')
  company.sources.HR = rows(1)
  company.feed()

  await expect(company.aggregate()).rejects.toThrow(/of 20 linked accounts now have another person's names/)
  await company.configure({ confirmAccountChanges: true }).aggregate()
  expect(company.person(first).last).toBe(personNumber(1).last)
})
