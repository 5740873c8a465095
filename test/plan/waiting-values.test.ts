import { expect, test } from 'vitest'
import { ID, NAME, REVIEW, companyWith, keyOf, named } from '../support/company'

const LOGIN = {
  name: 'login',
  expression: '$first.charAt(0)$last',
  case: 'lower',
  checkAgainst: ['Directory::uid'],
}

/** A first load: Ada is new in HR, and her directory account spells her name a little differently. */
function firstLoad({ uid = 'alind', card = {}, definitions = [ID, NAME, LOGIN], config = {} } = {}) {
  return companyWith({
    config: { ...REVIEW, uniqueAttributeDefinitions: definitions, ...config },
    sources: {
      HR: { h1: named('Ada Lind'), h2: named('Bo Dahl') },
      Directory: { d0: named('Zoe Quist', { uid: 'zq' }), d1: named('Ada Lindh', { uid }) },
    },
    cards: { Directory: { sourceType: 'orphan', ...card } },
  })
}

async function runs(company, count) {
  for (let run = 0; run < count; run++) await company.aggregate()
}

test.each([
  ['an orphan source', { sourceType: 'orphan' }],
  ['a record source', { sourceType: 'record' }],
  ['an authoritative source', { sourceType: 'authoritative' }],
  ['a source under accountLimit', { accountLimit: 1 }],
])('a login waits for the review of an account of %s, and is then kept', async (_, card) => {
  const company = await firstLoad({ card })
  await company.aggregate()
  expect(company.person('ada.lind')).toMatchObject({ id: expect.any(String), name: 'ada.lind' })
  expect(company.person('bo.dahl').login).toBe('bdahl')
  expect(company.logged.join('\n')).toMatch(/h1 \[HR\] gets no "login" yet: d1 \[Directory\] has "alind"/)

  await runs(company, 2)
  expect(company.person('ada.lind').login).toBeFalsy()

  company.answer('Directory/d1', 'ada.lind')
  await company.aggregate()
  expect(company.person('ada.lind').login).toBe('alind')
})

test('the dry run says which values wait, and why', async () => {
  const company = await firstLoad()
  const { summary, rows } = await company.dryRun({ includeExisting: true })

  expect(summary.waitingValues).toEqual({ values: 1, people: 1 })
  expect(rows.flatMap((row) => row.waitingValues ?? [])).toEqual([
    { attribute: 'login', account: keyOf('Directory/d1'), reason: expect.stringContaining('has "alind"') },
  ])
})

test('once the reviewer says that it is someone else, the next candidate is issued', async () => {
  const company = await firstLoad()
  await runs(company, 2)
  company.answer('Directory/d1')
  await company.aggregate()

  expect(company.person('ada.lind').login).toBe('alind1')
})

test.each([
  ['a numbered one, although the plain one is free', { uid: 'alind12' }],
  [
    'one that fits no pattern, if the definition takes the mapped value first',
    {
      uid: 'wizard',
      definitions: [ID, NAME, { ...LOGIN, expression: '$login', fallbacks: [LOGIN.expression] }],
      config: { attributeMaps: [{ newAttribute: 'login', existingAttributes: ['uid'] }] },
    },
  ],
])('a person keeps %s', async (_, setup) => {
  const company = await firstLoad(setup)
  await runs(company, 2)
  company.answer('Directory/d1', 'ada.lind')
  await company.aggregate()

  expect(company.person('ada.lind').login).toBe(setup.uid)
})

test('nothing waits for an account whose value the person could never get', async () => {
  const company = await firstLoad({ uid: 'wizard' })
  await company.aggregate()
  expect(company.person('ada.lind').login).toBe('alind')
})

test('a value that is made from a waiting one waits with it, and takes no fallback', async () => {
  const mail = { name: 'mail', expression: '$login@example.com', fallbacks: ['$id@example.com'] }
  const company = await firstLoad({ definitions: [ID, NAME, LOGIN, mail] })
  await runs(company, 2)
  company.answer('Directory/d1', 'ada.lind')
  await company.aggregate()

  expect(company.person('ada.lind').mail).toBe('alind@example.com')
})

test('the name never waits, and nor does what it is made from', async () => {
  const company = await firstLoad({ definitions: [ID, LOGIN, { name: 'name', expression: '$login' }] })
  await company.aggregate()
  expect(company.names).toContain('alind1')
})

test('enable issues nothing either while the form is open, or its answer is not applied', async () => {
  const company = await firstLoad()
  await runs(company, 2)
  const enable = async () =>
    (await company.command('std:account:enable', { identity: company.person('ada.lind').id }))[0].attributes
      .login

  expect(await enable()).toBeNull()
  company.answer('Directory/d1', 'ada.lind')
  expect(await enable()).toBeNull()
})
