import { expect, test } from 'vitest'
import { companyWith, undated } from '../../support/company'
import { COMPARED, crowdWith, knownPeople, learnedOn, newAccounts } from '../../support/crowd'

const WILLIAM = { first: 'William', last: 'Zbigniewski', born: '1961-04-07', phone: '5550100042' }

async function decidedAmongCrowd(account, { person = WILLIAM, config = {} } = {}) {
  const company = await crowdWith({ identities: { william: person }, accounts: { x: account }, config })
  await company.aggregate()
  return company
}

test.each([
  ['a nickname', { first: 'Bill' }],
  ['an initial', { first: 'W.' }],
  ['swapped names', { first: 'Zbigniewski', last: 'William' }],
  ['a double surname', { last: 'Zbigniewski-Hall' }],
  ['a new surname', { last: 'Hall' }],
  ['another script', { last: 'Збигниевски' }],
  ['day and month swapped', { born: '1961-07-04' }],
])('an account with %s is linked', async (_, change) => {
  const company = await decidedAmongCrowd({ ...WILLIAM, ...change })

  expect(company.ownerOf('HR/x')).toBe('william')
  expect(undated(company.person('william').history).at(-1)).toMatch(
    /^Auto-assigned x \[HR\] to existing identity \(99(\.\d+)? %\)$/,
  )
})

test.each([
  ['a twin', { first: 'Oscar' }],
  ['a twin with a similar name', { first: 'Gillian' }],
  ["a twin with the name's other form", { first: 'Williama' }],
  ['a son of the same name', { born: '1990-11-23' }],
  ['a son who was born on the same day of the year', { born: '1990-04-07' }],
  ['a junior', { last: 'Zbigniewski Jr.', born: undefined }],
  ['a neighbour with the same given name', { last: 'Hall', born: undefined }],
  ['one who was also born in the same week', { last: 'Hall', born: '1961-04-09' }],
  ['someone who shares only the phone', { first: undefined, last: undefined, born: undefined }],
])('%s is never linked', async (_, change) => {
  const company = await decidedAmongCrowd({ ...WILLIAM, ...change })
  expect(company.ownerOf('HR/x')).not.toBe('william')
})

test('twins whose numbers follow each other are not linked by them', async () => {
  const company = await companyWith({
    config: learnedOn([...COMPARED, 'employeeId']),
    identities: {
      ...knownPeople((number) => ({ employeeId: `E${7000 + 37 * number}` })),
      william: { ...WILLIAM, employeeId: 'E55501' },
    },
    sources: { HR: { ...newAccounts(), x: { ...WILLIAM, first: 'Oscar', employeeId: 'E55502' } } },
  })
  await company.aggregate()

  expect(company.candidatesFor('HR/x')).toEqual(['william'])
})

test('an email address outweighs neither another given name nor a generation', async () => {
  const email = 'william.zbigniewski@example.com'
  const offered = async (change) => {
    const company = await companyWith({
      config: learnedOn([...COMPARED, 'email']),
      identities: {
        ...knownPeople((number) => ({ email: `${number}@example.com` })),
        william: { ...WILLIAM, email },
      },
      sources: { HR: { ...newAccounts(), x: { ...WILLIAM, email, ...change } } },
    })
    await company.aggregate()
    return company.candidatesFor('HR/x')
  }

  expect(await offered({ first: 'Oscar' })).toEqual(['william'])
  expect(await offered({ born: '1990-11-23' })).toEqual(['william'])
})

test('the known are linked and the strangers created, with no labels', async () => {
  const company = await crowdWith()
  await company.aggregate()

  const isKnown = (id) => /^u\d+$/.test(company.ownerOf(`HR/${id}`) ?? '')
  const linked = Object.keys(newAccounts()).filter(isKnown)
  expect(linked.filter((id) => id.slice(1) % 2 === 1)).toEqual([])
  expect(linked.length).toBeGreaterThanOrEqual(37)
})

test('nothing is linked until matchAutoLink is on, whatever fusionMergingExactMatch says', async () => {
  const company = await decidedAmongCrowd(WILLIAM, {
    config: { matchAutoLink: false, fusionMergingExactMatch: true },
  })
  expect(company.candidatesFor('HR/x')).toEqual(['william'])
})

test('two equal candidates share the probability, and a reviewer decides', async () => {
  const company = await crowdWith({ identities: { one: WILLIAM, two: WILLIAM }, accounts: { x: WILLIAM } })
  await company.aggregate()

  const [{ formInput }] = company.formsAbout('HR/x')
  const totals = Object.entries(formInput).filter(([key]) =>
    key.endsWith('.combined score.probability.score'),
  )
  expect(totals.map(([, text]) => text)).toEqual(['Score: 49.99 [30]', 'Score: 49.99 [30]'])
})

test('one of five namesakes is reviewed, though none is likely', async () => {
  const name = { first: 'William', last: 'Zbigniewski' }
  const namesakes = [1, 2, 3, 4, 5].map((n) => [`w${n}`, { ...name, born: `198${n}-0${n}-1${n}` }])
  const company = await crowdWith({ identities: Object.fromEntries(namesakes), accounts: { x: name } })
  await company.aggregate()

  expect(company.candidatesFor('HR/x')).toHaveLength(3)
})

test('keepApart leaves the whole probability to the other candidate', async () => {
  const company = await crowdWith({
    identities: { one: WILLIAM, two: WILLIAM },
    accounts: { x: WILLIAM },
    config: { keepApart: [{ source: 'HR', account: 'x', identity: 'one' }] },
  })
  await company.aggregate()
  expect(company.ownerOf('HR/x')).toBe('two')
})

test("a value of any of the person's accounts counts, a stored one or a sure newcomer", async () => {
  const married = { ...WILLIAM, last: 'Hallgrimson', phone: '5550199777' }
  const byNewValues = { first: 'William', last: 'Hallgrimson', phone: '5550199777' }
  const together = await crowdWith({
    identities: { william: WILLIAM },
    accounts: { a: byNewValues, b: { ...married, phone: [WILLIAM.phone, married.phone] } },
  })
  const later = await crowdWith({
    identities: { william: WILLIAM },
    accounts: {
      a: { ...WILLIAM, $identity: 'william' },
      b: { ...married, $identity: 'william' },
      c: byNewValues,
    },
    config: { sources: [{ name: 'HR', activeWhen: "nativeIdentity == 'c'" }] },
  })
  await Promise.all([together.aggregate(), later.aggregate()])

  expect([together.ownerOf('HR/a'), later.ownerOf('HR/c')]).toEqual(['william', 'william'])
})

test('people who share a home with others are still recognised in full', async () => {
  const home = (number) => ({
    phone: `555020${1000 + (number >> 1)}`,
    street: `${number >> 1} Mill Road`,
    last: `Family${'bcdfghjklm'[(number >> 1) % 10]}${'aeiouy'[Math.floor(number / 20)]}`,
  })
  const identities = knownPeople(home)
  const company = await companyWith({
    config: learnedOn([...COMPARED, 'street']),
    identities,
    sources: {
      HR: Object.fromEntries(
        Object.entries(identities)
          .filter(([, { born }]) => born)
          .slice(0, 60),
      ),
    },
  })
  await company.aggregate()

  expect(Object.keys(company.sources.HR).filter((id) => company.ownerOf(`HR/${id}`) !== id)).toEqual([])
})

test('a son who is created in this run keeps his other account from his father', async () => {
  const son = { ...WILLIAM, born: '1990-11-23', phone: '5550177777' }
  const company = await crowdWith({
    identities: { william: WILLIAM },
    accounts: { a: son, b: { ...son, born: undefined, phone: undefined } },
    config: { keepApart: [{ source: 'HR', account: 'a', identity: 'william' }] },
  })
  await company.aggregate()

  expect(company.ownerOf('HR/a')).toBeDefined()
  expect(company.ownerOf('HR/b')).toBeUndefined()
})

test('someone who is new in two sources becomes one person', async () => {
  const company = await companyWith({
    config: learnedOn(),
    sources: { HR: { h1: WILLIAM }, Temps: { t1: { ...WILLIAM, first: 'Bill' } } },
  })
  await company.aggregate()
  await company.aggregate()

  expect(company.candidatesFor('Temps/t1')).toEqual(['william.zbigniewski'])
})
