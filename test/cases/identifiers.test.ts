// Faults that give an identifier out twice, change it, or lose what a person had.
import { expect, test } from 'vitest'
import { ID, NAME, REVIEW, companyWith, named } from '../support/company'

const LOGIN = {
  name: 'login',
  expression: '$first.substring(0,1)$last$counter',
  case: 'lower',
  normalize: true,
  spaces: true,
}
const withLogin = (login = {}, more = {}) => ({
  uniqueAttributeDefinitions: [ID, NAME, { ...LOGIN, ...login }],
  ...more,
})
const loginOf = (company, account) => company.person(company.ownerOf(account)).login

async function aggregated(setup) {
  const company = await companyWith({ config: withLogin(), ...setup })
  await company.aggregate()
  return company
}

test('a template that counts for itself, behind a directive, tells namesakes apart', async () => {
  const company = await aggregated({
    config: withLogin({ expression: '#set($initial = $first.substring(0, 1))$initial$last' }),
    sources: { HR: { h1: named('Gus Varga'), h2: named('Gia Varga') } },
  })

  expect([loginOf(company, 'HR/h1'), loginOf(company, 'HR/h2')]).toEqual(['gvarga', 'gvarga1'])
})

test('a login that a record has, padded and in other letters, is taken', async () => {
  const company = await aggregated({
    sources: { HR: { h1: named('Gus Varga') }, AD: { a1: { login: ' GVarga ' } } },
    cards: { AD: { sourceType: 'record' } },
  })

  expect(loginOf(company, 'HR/h1')).toBe('gvarga1')
})

test('a login that an identity goes on using is taken, though its Fusion account has another', async () => {
  const company = await aggregated({ identities: { zed: named('Zed Young') } })
  // Its identity profile does not read Fusion's login.
  company.tenant.identityNamed('zed').attributes.login = 'GVARGA'
  company.put('HR/h1', named('Gus Varga'))
  await company.aggregate()

  expect([company.person('zed').login, loginOf(company, 'HR/h1')]).toEqual(['zyoung', 'gvarga1'])
})

test('letters that grow in transliteration are cut afterwards, and the counter stays', async () => {
  const company = await aggregated({
    config: withLogin({ maxLength: 6 }),
    sources: { HR: { h1: named('Ed Straßer'), h2: named('Em Straßer') } },
  })

  expect([loginOf(company, 'HR/h1'), loginOf(company, 'HR/h2')]).toEqual(['estras', 'estra1'])
})

test.each([undefined, null, '', '  '])(
  'the first name %j gives no login until it is filled in',
  async (first) => {
    const company = await aggregated({ sources: { HR: { h1: { first, last: 'Varga' } } } })
    expect(loginOf(company, 'HR/h1')).toBeUndefined()

    company.put('HR/h1', named('Gus Varga'))
    await company.aggregate()
    expect(loginOf(company, 'HR/h1')).toBe('gvarga')
  },
)

test('the login from before a change of name goes to nobody else', async () => {
  const company = await aggregated({
    config: { ...withLogin(), renewOnEnable: true },
    sources: { HR: { h1: named('Gia Varga') } },
  })
  company.put('HR/h1', named('Gia Toth'))
  await company.aggregate()
  const [renewed] = await company.command('std:account:enable', { identity: company.person('gia.varga').id })
  Object.assign(company.person('gia.varga'), renewed.attributes)

  company.put('HR/h2', named('Gus Varga'))
  await company.aggregate()
  expect([loginOf(company, 'HR/h1'), loginOf(company, 'HR/h2')]).toEqual(['gtoth', 'gvarga1'])
})

test('newcomers whose names differ only in case are never both sent under them', async () => {
  const company = await aggregated({
    config: {
      ...REVIEW,
      matchingConfigs: [{ attribute: 'born', algorithm: 'lig3', fusionScore: 100, mandatory: true }],
      uniqueAttributeDefinitions: [ID],
      normalAttributeDefinitions: [{ name: 'name', expression: '$first $last' }],
    },
    sources: {
      HR: { h1: named('Gus Varga', { born: '1961' }) },
      Temps: { t1: named('GUS VARGA', { born: '1999' }) },
    },
  })
  expect(company.ownerOf('Temps/t1')).toBeUndefined()

  company.configure({
    normalAttributeDefinitions: [],
    uniqueAttributeDefinitions: [ID, { name: 'name', expression: '$first $last' }],
  })
  await company.aggregate()
  expect([company.ownerOf('HR/h1'), company.ownerOf('Temps/t1')]).toEqual(['Gus Varga', 'GUS VARGA1'])
})

test.each([
  ['empty', 0],
  ['cut short', 2],
])('an upload that is %s, and then mended, changes no id or login', async (_, kept) => {
  const staff = Object.fromEntries(
    Array.from({ length: 12 }, (_each, at) => [`h${at}`, named(`G${at} Varga`)]),
  )
  const company = await aggregated({
    config: withLogin({}, { deleteEmpty: true }),
    sources: { HR: staff },
  })
  const identifiers = () =>
    company.people.map(({ attributes: { id, login, accounts } }) => [id, login, accounts])
  const before = identifiers()

  for (const id of Object.keys(staff).slice(kept)) company.put(`HR/${id}`)
  await expect(company.aggregate()).rejects.toThrow('allowMassRemoval')

  for (const [id, attributes] of Object.entries(staff)) company.put(`HR/${id}`, attributes)
  await company.aggregate()
  expect(identifiers()).toEqual(before)
})

test('a card joins two spellings that differ in case into one attribute', async () => {
  const company = await aggregated({
    config: { attributeMaps: [{ newAttribute: 'Phone', existingAttributes: ['phone'] }] },
    sources: {
      HR: { h1: named('Gus Varga', { Phone: '41' }) },
      Temps: { t1: named('Ida Toth', { phone: '42' }) },
    },
  })

  expect([company.person('gus.varga').Phone, company.person('ida.toth').Phone]).toEqual(['41', '42'])
})

test.each(['[Acting] Dean', 'Dean [Arts] [Law]', '[Acting] Dean [Arts]', '[]'])(
  'the title %s is kept whole in a list of lists',
  async (title) => {
    const ofGus = { $identity: 'gus' }
    const company = await aggregated({
      config: {
        attributeMaps: [{ newAttribute: 'titles', existingAttributes: ['title'], attributeMerge: 'list' }],
      },
      identities: { gus: named('Gus Varga') },
      sources: { HR: { h1: { ...ofGus, title } }, AD: { a1: { ...ofGus, title: ['Tutor, Law', title] } } },
    })

    expect(company.person('gus').titles.toSorted()).toEqual([title, 'Tutor, Law'].toSorted())
  },
)
