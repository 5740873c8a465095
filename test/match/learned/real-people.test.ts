import { expect, test } from 'vitest'
import { identityIdFor } from '../../../src/sandbox/tenant'
import { companyWith } from '../../support/company'
import { COMPARED, crowdWith, knownPeople, learnedOn, newAccounts, numbered } from '../../support/crowd'

const WILLIAM = { first: 'William', last: 'Zbigniewski', born: '1961-04-07', phone: '5550100042' }
const EMAIL = 'zbigniewski@example.com'

/** William with the changes `his`, and one account with `its`. */
async function decided(his, its, settings = {}) {
  const more = (number) => ({ email: `${number}@example.com` })
  const company = await companyWith({
    config: learnedOn([...COMPARED, 'email', 'suffix'], settings),
    identities: { ...knownPeople(more), william: { ...WILLIAM, ...his } },
    sources: { HR: { ...newAccounts(), x: { ...WILLIAM, ...its } } },
  })
  await company.aggregate()
  return company
}

test.each([
  ['one of his given names', { first: 'William Alfred' }, { first: 'Bill' }],
  ['initials around the name in use', { first: 'Karl William' }, { first: 'K William' }],
  ['a title and credentials', {}, { first: 'Dr. William', last: 'Zbigniewski, MD' }],
  ['a title that is written out', {}, { first: 'Colonel William' }],
  ['a digit for a letter', {}, { first: '3illiam' }],
  ['a note', {}, { last: 'Zbigniewski (Contractor)' }],
  ['a year of birth alone', {}, { born: '1961' }],
  ['a month of birth alone', {}, { born: '1961-04-00' }],
  ['Jr on one side, and his birth date', { last: 'Zbigniewski Jr.' }, {}],
  ['a new surname and his email', { email: EMAIL }, { last: 'Hall', born: undefined, email: EMAIL }],
])('an account with %s is linked', async (_, his, its) => {
  expect((await decided(his, its)).ownerOf('HR/x')).toBe('william')
})

test.each([
  ["a wife on the household's email", { email: EMAIL }, { first: 'Olga', born: undefined, email: EMAIL }],
  ["a namesake who was given a leaver's email", { email: EMAIL }, { born: '1966-10-19', email: EMAIL }],
  ['III against II', { last: 'Zbigniewski II' }, { last: 'Zbigniewski III', born: undefined }],
  ['III against II in a column of its own', { suffix: 'II' }, { suffix: 'III', born: undefined }],
  ['a twin with a rhyming name', { first: 'Jayden' }, { first: 'Kayden' }],
  ['another middle name', { first: 'William Alfred' }, { first: 'William Henry', born: undefined }],
  ['the same filler for a surname', { last: 'LNU' }, { last: 'LNU', born: undefined, phone: undefined }],
  ['the same note for one', { last: '(Temp)' }, { last: '(Temp)', born: undefined, phone: undefined }],
])('%s is not linked', async (_, his, its) => {
  expect((await decided(his, its)).ownerOf('HR/x')).not.toBe('william')
})

test("another double surname is not linked by the half that one of the person's accounts holds", async () => {
  const his = { last: ['Zbigniewski Peña', 'Zbigniewski'], email: 'william.zbigniewski@example.com' }
  const its = { last: 'Zbigniewski-Ruiz', email: 'william.zbigniewski@agency.test', born: undefined }
  const company = await decided(his, its)

  expect(company.ownerOf('HR/x')).not.toBe('william')
  expect(company.candidatesFor('HR/x')).toEqual(['william'])
})

test('a typo in a given name does not become a name because several people have it in an account', async () => {
  const williams = ['Zbigniewski', 'Quartermaine', 'Oyelaran'].map((last, at) => ({
    first: 'William',
    last,
    born: `196${at}-0${at + 1}-1${at}`,
    phone: `555${at}1${at}004${at}`,
  }))
  const company = await crowdWith({
    identities: Object.fromEntries(williams.map((each) => [each.last, each])),
    accounts: Object.fromEntries(williams.map((each) => [each.last, { ...each, first: 'Wikliam' }])),
  })
  await company.aggregate()

  for (const { last } of williams) expect(company.ownerOf(`HR/${last}`)).toBe(last)
})

test('the same address at another domain never speaks against a match', async () => {
  const its = { born: undefined, email: 'zbigniewski@agency.test' }
  const company = await decided({ email: EMAIL }, its, { matchAutoLink: false })

  const [{ formInput }] = company.formsAbout('HR/x')
  const evidence = formInput[`${identityIdFor('william')}.email.learned.score`]
  expect(evidence).toContain('up to the @')
  expect(evidence).not.toContain('against')
})

test('a family name alone raises no review', async () => {
  const company = await decided({}, { first: 'Olga', born: undefined, phone: undefined })
  expect(company.candidatesFor('HR/x')).toEqual([])
})

test('where people have one account each, a namesake who has theirs gives way', async () => {
  const linked = Object.entries(knownPeople()).map(([name, each]) => [name, { ...each, $identity: name }])
  const company = await crowdWith({
    identities: { served: WILLIAM, free: WILLIAM },
    accounts: {},
  })
  company.sources.HR = { ...Object.fromEntries(linked), his: { ...WILLIAM, $identity: 'served' }, x: WILLIAM }
  company.feed()
  await company.aggregate()

  const [{ formInput }] = company.formsAbout('HR/x')
  const totals = Object.entries(formInput).filter(([key]) => key.endsWith('.probability.score'))
  expect(company.candidatesFor('HR/x')[0]).toBe('free')
  expect(Math.max(...totals.map(([, text]) => parseFloat(text.slice('Score: '.length))))).toBeGreaterThan(90)
})

test.each([false, true])(
  'a model with no rates for name parts or partial dates opens (pinned: %s)',
  async (pinned) => {
    const company = await crowdWith({
      identities: { william: WILLIAM },
      config: { matchModelPinned: pinned },
    })
    await company.aggregate()
    const stored = structuredClone(company.config.fusionMatchModel)
    for (const attribute of stored.attributes) {
      delete attribute.others
      delete attribute.m.within
    }
    company.configure({ fusionMatchModel: stored })
    company.put('HR/x', { ...WILLIAM, first: 'William A.', born: '1961' })
    await company.aggregate()

    expect(company.ownerOf('HR/x')).toBe('william')
    expect(company.config.fusionMatchModel).toEqual(stored)
    expect(company.logged.filter((line) => line.startsWith('warn'))).toEqual([])
  },
)

test('a common name with two slips is found behind strangers who share more of its values', async () => {
  const john = { first: 'John', last: 'Smith', born: '1980-06-25', phone: '4061308836' }
  const company = await crowdWith({
    identities: {
      ...numbered(60, 'namesake', (number) => ({
        ...john,
        born: `19${10 + number}-11-${10 + (number % 11)}`,
        phone: String(7_000_000_000 + 13_579_247 * number),
      })),
      ...numbered(8, 'colleague', (number) => ({
        last: 'Okafor',
        phone: String(4_061_302_000 + 111 * number),
      })),
      ...numbered(3, 'sameDay', (number) => ({
        first: 'John',
        last: ['Prieto', 'Young', 'Abbas'][number],
        born: '1986-06-25',
        phone: `311222333${number}`,
      })),
      john,
    },
    accounts: { x: { ...john, born: '1986-06-25', phone: '4061308136' } },
  })
  await company.aggregate()
  expect(company.ownerOf('HR/x')).toBe('john')
})
