// linkKeys, cases, and what vetoes a link.
import { describe, expect, test } from 'vitest'
import { ID, LINK_EXACT, NAME, companyWith, named, undated } from '../../support/company'
import { configWith } from '../../support/config'
import { COMPARED, knownPeople, learnedOn, newAccounts } from '../../support/crowd'

const BY_NUMBER = { source: 'AD', attribute: 'employeeID', searchIn: ['HR::number'] }
const BY_MAIL = { source: 'AD', attribute: 'mail', searchIn: ['HR::email'] }
const BORN = { attribute: 'born', algorithm: 'lig3', fusionScore: 100 }
const ELDER = named('Anil Rao', { born: '1966-02-11', number: 'E1', email: 'anil@x.example' })
const YOUNGER = named('Anil Rao', { born: '1979-08-30', number: 'E2' })

/** Anil Rao is known, and Match compares only names. */
async function withAnil({ config = {}, cards = {}, HR = {} } = {}) {
  const company = await companyWith({
    config: { ...LINK_EXACT, linkKeys: [BY_NUMBER], ...config },
    sources: {
      HR: { h1: ELDER, h9: named('Bo Dahl', { number: 'E9', email: 'bo@x.example', previous: 'E8' }), ...HR },
      Staff: { s0: named('Zoe Quist', { born: '1990-01-02', number: 'E70', email: 'zoe@x.example' }) },
      AD: { a0: named('Backup Service', { employeeID: 'E404', mail: 'backup@x.example' }) },
    },
    cards: { ...cards, AD: { sourceType: 'orphan', ...cards.AD } },
  })
  await company.aggregate()
  return company
}

async function arrive(company, accounts) {
  for (const [reference, attributes] of Object.entries(accounts)) company.put(reference, attributes)
  await company.aggregate()
  return Object.keys(accounts).map((reference) => company.ownerOf(reference))
}

describe('linkKeys', () => {
  test('a link says that a key made it, and not a rehire', async () => {
    const company = await withAnil()
    company.put('AD/a1', named('A Rao', { employeeID: 'e1' }))
    const { summary } = await company.dryRun()
    await company.aggregate()

    expect([summary.keyLinks, summary.rehires]).toEqual([{ linked: 1 }, undefined])
    expect(undated(company.person('anil.rao').history).at(-1)).toBe(
      'Linked a1 [AD] by key: employeeID found in HR::number',
    )
  })

  test.each([
    [{ linkKeys: [BY_NUMBER, BY_MAIL] }, 'anil.rao'],
    [{ linkKeys: [BY_MAIL, BY_NUMBER] }, 'bo.dahl'],
    [{ linkKeys: [BY_MAIL], rehireKeys: [BY_NUMBER] }, 'bo.dahl'],
    [{ linkKeys: [], rehireKeys: [BY_NUMBER, BY_MAIL] }, undefined],
  ])('the first card that finds someone decides: %j', async (config, owner) => {
    const company = await withAnil({ config })
    expect(await arrive(company, { 'AD/a1': { employeeID: 'E1', mail: 'bo@x.example' } })).toEqual([owner])
  })

  test.each([
    ['velocity', '$employeeID.replace("HOSP-", "")'],
    ['velocity', '$account.employeeID.substring(5)'],
    [
      'transform',
      {
        type: 'substring',
        attributes: { begin: 5, input: { type: 'identityAttribute', attributes: { name: 'employeeID' } } },
      },
    ],
  ])('an expression makes the key, in %s: %j', async (language, expression) => {
    const linkKeys = [{ source: 'AD', language, expression, searchIn: ['HR::number'] }]
    const company = await withAnil({ config: { linkKeys } })
    expect(await arrive(company, { 'AD/a1': { employeeID: 'HOSP-E1' }, 'AD/a2': {} })).toEqual([
      'anil.rao',
      undefined,
    ])
  })

  test.each([
    [{ attribute: '' }, /linkKeys\[0\]\.attribute.*an attribute or an expression/],
    [{ expression: '$mail' }, /and not both/],
    [{ attribute: '', expression: '#if(' }, /linkKeys\[0\]\.expression.*not valid/],
  ])('%j is a config error', (fault, message) => {
    expect(() => configWith({ sources: [{ name: 'AD' }], linkKeys: [{ ...BY_NUMBER, ...fault }] })).toThrow(
      message,
    )
  })

  test.each([
    ['a mandatory rule', { matchingConfigs: [...LINK_EXACT.matchingConfigs, { ...BORN, mandatory: true }] }],
    ['a guard of the learned model', learnedOn(['first', 'last', 'born'])],
  ])('a missing value does not stop it, under %s', async (_, config) => {
    const company = await withAnil({ config })
    expect(await arrive(company, { 'AD/a1': { last: 'Rao', employeeID: 'E1' } })).toEqual(['anil.rao'])
  })
})

describe('accounts that keys tie together', () => {
  const KEYS = { linkKeys: [{ ...BY_NUMBER, searchIn: ['HR::number', 'Staff::number'] }] }
  const JOINER = { 'Staff/s2': YOUNGER, 'AD/a2': named('Anil Rao', { employeeID: 'E2' }) }

  test("a login with only a namesake's name is judged with the birth date of its row, and gets no form of its own", async () => {
    const company = await withAnil({ config: { ...KEYS, fusionFormAttributes: ['born'] } })
    expect(await arrive(company, JOINER)).toEqual([undefined, undefined])
    expect(Object.keys(JOINER).map((each) => company.candidatesFor(each))).toEqual([['anil.rao'], []])

    company.answer('Staff/s2')
    expect(await arrive(company, JOINER)).toEqual(['anil.rao1', 'anil.rao1'])
  })

  test("a reviewer's link takes them all, though the birth dates differ", async () => {
    const config = { linkKeys: [{ source: 'Staff', attribute: 'number', searchIn: ['HR::number'] }] }
    const company = await withAnil({ config })
    const rows = { 'HR/h2': YOUNGER, 'Staff/s2': YOUNGER }
    await arrive(company, rows)
    company.answer('HR/h2', 'anil.rao')

    expect(await arrive(company, rows)).toEqual(['anil.rao', 'anil.rao'])
  })

  test('but not one that has come since the form, and that the reviewer never saw', async () => {
    const config = { linkKeys: [{ source: 'Staff', attribute: 'number', searchIn: ['HR::number'] }] }
    const company = await withAnil({ config })
    await arrive(company, { 'HR/h2': named('Anil Rao', { number: 'E2' }) })
    company.answer('HR/h2', 'anil.rao')

    expect(await arrive(company, { 'Staff/s2': YOUNGER })).toEqual([undefined])
    expect(company.candidatesFor('Staff/s2')).toEqual(['anil.rao'])
  })

  test('two rows that share a key and were born apart are no case: a reviewer decides', async () => {
    const config = { linkKeys: [{ source: 'Staff', attribute: 'email', searchIn: ['HR::email'] }] }
    const company = await withAnil({ config })
    const rows = {
      'HR/h2': named('Eva Lind', { born: '1970-03-04', email: 'linds@x.example' }),
      'Staff/s2': named('Tom Lind', { born: '1999-11-21', email: 'linds@x.example' }),
    }
    expect(await arrive(company, rows)).toEqual(['eva.lind', undefined])

    await company.aggregate()
    expect(company.candidatesFor('Staff/s2')).toEqual(['eva.lind'])
  })

  test('of two rows that a login ties together, neither is linked unasked', async () => {
    const company = await withAnil({ config: KEYS })
    const rows = { 'Staff/s1': { ...ELDER, number: 'E5' }, 'Staff/s2': named('Uma Rao', { number: 'E5' }) }
    const owners = await arrive(company, { ...rows, 'AD/a1': { last: 'Rao', employeeID: 'E5' } })

    expect(owners).toEqual([undefined, undefined, undefined])
  })

  test('the learned model does not take the values that one lends for proof about the other', async () => {
    const father = { first: 'William', last: 'Zbigniewski', born: '1961-04-07', phone: '5550100042' }
    const company = await companyWith({
      config: learnedOn([...COMPARED, 'employeeID'], {
        linkKeys: [{ ...BY_NUMBER, searchIn: ['HR::employeeID'] }],
      }),
      identities: { ...knownPeople((at) => ({ employeeID: `E${7000 + 37 * at}` })), father: { ...father } },
      sources: {
        HR: { ...newAccounts(), son: { ...father, born: '1974-11-23', employeeID: 'E55501' } },
        AD: { a1: { ...father, born: undefined, employeeID: 'E55501' } },
      },
      cards: { AD: { sourceType: 'orphan' } },
    })
    await company.aggregate()

    expect([company.ownerOf('HR/son'), company.ownerOf('AD/a1')]).not.toContain('father')
  })
})

describe('a veto', () => {
  const KEYS = { linkKeys: [{ source: 'Staff', attribute: 'email', searchIn: ['HR::email'] }] }

  test.each([
    ['1979-08-30', undefined],
    ['1966-02-17', 'anil.rao'],
    ['1966-11-02', 'anil.rao'],
    ['1900-01-01', 'anil.rao'],
    [undefined, 'anil.rao'],
  ])('with the birth date %s, a key and an exact match both give %s', async (born, owner) => {
    for (const more of [{}, { email: ELDER.email }]) {
      const company = await withAnil({ config: KEYS })
      expect(await arrive(company, { 'Staff/s1': named('Anil Rao', { born, ...more }) })).toEqual([owner])
      expect(company.candidatesFor('Staff/s1')).toEqual(owner ? [] : ['anil.rao'])
    }
  })

  test.each([
    ['both are active', {}, {}, undefined],
    ['the first is not', { activeWhen: "attributes.number != 'E1'" }, {}, 'anil.rao'],
    ['the second names the id of the first', {}, { previous: 'h1' }, 'anil.rao'],
  ])('of a second row in one source, if %s', async (_, HR, more, owner) => {
    const linkKeys = ['email', 'previous'].map((attribute) => ({
      source: 'HR',
      attribute,
      searchIn: ['HR::email'],
    }))
    const company = await withAnil({ config: { linkKeys }, cards: { HR } })
    expect(await arrive(company, { 'HR/h2': { ...ELDER, number: 'E5', ...more } })).toEqual([owner])
  })

  test("a leaver's number does not hand them a relative", async () => {
    const company = await withAnil({
      config: { linkKeys: [{ source: 'HR', attribute: 'number', searchIn: ['Fusion::number'] }] },
    })
    company.put('HR/h1')
    expect(await arrive(company, { 'HR/h2': { ...YOUNGER, number: 'E1' } })).toEqual([undefined])
    expect(company.candidatesFor('HR/h2')).toEqual(['anil.rao'])
  })

  test('a second login is linked by its key, and not by its name', async () => {
    const company = await withAnil()
    const login = named('Anil Rao', { employeeID: 'E1' })
    await arrive(company, { 'AD/a1': login })
    expect(await arrive(company, { 'AD/a2': login, 'AD/a3': named('Anil Rao') })).toEqual([
      'anil.rao',
      undefined,
    ])
  })

  test('a source in which many people have several rows has no such veto', async () => {
    const names: [string, object][] = Array.from({ length: 10 }, (_, at) => [
      `u${at}`,
      named(`${'abcdefghij'[at].repeat(4)}x Nr${at}`),
    ])
    const rows = names.flatMap(([name, values]) =>
      [1, 2].map((job) => [`${name}-${job}`, { ...values, $identity: name }]),
    )
    const company = await companyWith({
      config: LINK_EXACT,
      identities: Object.fromEntries(names),
      sources: { HR: Object.fromEntries(rows) },
    })
    expect(await arrive(company, { 'HR/third': names[0][1] })).toEqual(['u0'])
  })
})

describe('equal names and an equal birth date', () => {
  const others = ['number', 'email'].map((attribute) => ({
    attribute,
    algorithm: 'binary',
    fusionScore: 100,
    mandatory: true,
  }))
  const config = { matchingConfigs: [...LINK_EXACT.matchingConfigs, BORN, ...others] }
  const REHIRE = { ...ELDER, last: 'RAO', number: 'E5', email: 'new@x.example' }

  test('are a review, whatever else differs', async () => {
    const company = await withAnil({ config })
    await arrive(company, { 'Staff/s1': REHIRE })
    expect(company.candidatesFor('Staff/s1')).toEqual(['anil.rao'])
  })

  test('also if one of them has a second family name', async () => {
    const company = await withAnil({ config, HR: { h2: { ...REHIRE, last: 'Torres' } } })
    await arrive(company, { 'Staff/s1': { ...REHIRE, last: 'Torres Ruiz', number: 'E6' } })
    expect(company.candidatesFor('Staff/s1')).toEqual([company.ownerOf('HR/h2')])
  })

  test('but a config with no rules matches nobody', async () => {
    const company = await withAnil({ config: { matchingConfigs: [] } })
    expect(await arrive(company, { 'Staff/s1': REHIRE })).toEqual(['anil.rao1'])
  })

  test('also for two who arrive together', async () => {
    const company = await withAnil({ config, HR: { h2: REHIRE } })
    await company.aggregate()
    expect(company.candidatesFor('HR/h2')).toEqual(['anil.rao'])
  })
})

describe('undoing a link', () => {
  const STRANGER = named('Anil Rao', { number: 'E2' })
  const APART = { keepApart: [{ source: 'Staff', account: 's2', identity: 'anil.rao' }] }
  const linkKeys = [{ ...BY_NUMBER, searchIn: ['HR::number', 'Staff::number'] }]
  const owners = (company) => ['Staff/s2', 'AD/a2', 'AD/a1'].map((each) => company.ownerOf(each))

  async function wronglyLinked(correlationMode, config = {}) {
    const company = await withAnil({ config: { linkKeys, ...config }, cards: { AD: { correlationMode } } })
    await arrive(company, { 'Staff/s2': STRANGER })
    await arrive(company, { 'AD/a2': { employeeID: 'E2' }, 'AD/a1': { employeeID: 'E1' } })
    expect(owners(company)).toEqual(['anil.rao', 'anil.rao', 'anil.rao'])
    return company
  }

  test.each([
    ['none', {}],
    ['correlate', {}],
    ['correlate', { maxHistoryMessages: 1 }],
  ])('frees the accounts that followed it, and no other: %s %j', async (correlationMode, config) => {
    const company = await wronglyLinked(correlationMode, config)
    company.configure(APART)
    for (let runs = 0; runs < 3; runs++) {
      await company.aggregate()
      expect(owners(company)).toEqual(['anil.rao1', 'anil.rao1', 'anil.rao'])
    }
  })

  test('so does a correlation to someone else', async () => {
    const company = await wronglyLinked('correlate')
    company.correlate('Staff/s2', 'bo.dahl')
    await company.aggregate()
    expect(owners(company)).toEqual(['bo.dahl', 'bo.dahl', 'anil.rao'])
  })

  test('unlinking a row whose id has gone to someone else frees nobody', async () => {
    const company = await withAnil()
    await arrive(company, { 'AD/a1': named('Anil Rao', { employeeID: 'E1' }) })
    await arrive(company, { 'HR/h1': named('Tove Ekdal', { number: 'E1' }) })
    await company
      .configure({ keepApart: [{ source: 'HR', account: 'h1', identity: 'anil.rao' }] })
      .aggregate()

    expect([company.ownerOf('HR/h1'), company.ownerOf('AD/a1')]).toEqual(['tove.ekdal', 'anil.rao'])
  })

  test('unlinking the follower frees nobody', async () => {
    const company = await wronglyLinked('none')
    await company
      .configure({ keepApart: [{ source: 'AD', account: 'a2', identity: 'anil.rao' }] })
      .aggregate()
    expect(owners(company)).toEqual(['anil.rao', undefined, 'anil.rao'])
  })
})

test('nobody is issued a login while theirs waits with the row that it is tied to', async () => {
  const login = { name: 'login', expression: '$uid', fallbacks: ['$last'], checkAgainst: ['AD::uid'] }
  const company = await companyWith({
    config: { ...LINK_EXACT, linkKeys: [BY_NUMBER], uniqueAttributeDefinitions: [ID, NAME, login] },
    identities: { anil: named('Anil Rao') },
    sources: {
      HR: { h1: named('Anill Rao', { number: 'E1' }) },
      AD: { a1: { employeeID: 'E1', uid: 'arao7' } },
    },
    cards: { AD: { sourceType: 'orphan' } },
  })
  await company.aggregate()
  await company.aggregate()
  expect(company.person('anil').login).toBeUndefined()

  company.answer('HR/h1', 'anil')
  await company.aggregate()
  expect(company.person('anil').login).toBe('arao7')
})
