import { describe, expect, test } from 'vitest'
import { BY_NAME, ID, NAME, REVIEW, companyWith, named, undated } from '../support/company'
import { configWith } from '../support/config'

const RULE = { source: 'HR', attribute: 'number', searchIn: ['Directory::employeeID', 'HR::previous'] }
const LOGIN = { name: 'login', expression: '$first.charAt(0)$last', case: 'lower' }
const ADA = named('Ada Lind')
const MARRIED = named('Ada Okafor')

/** Ada has left HR, and her directory account has stayed. `Directory` is managed only if `cards` has it. */
async function afterAdaLeft({ Directory = {}, HR = {}, config = {}, cards = {}, identities = {} } = {}) {
  const company = await companyWith({
    config: {
      ...REVIEW,
      sources: ['HR', ...Object.keys(cards)].map((name) => ({ name, ...cards[name] })),
      uniqueAttributeDefinitions: [ID, NAME, LOGIN],
      rehireKeys: [RULE],
      ...config,
    },
    identities: { ada: ADA, bo: named('Bo Dahl'), ...identities },
    sources: {
      HR: { h0: named('Zoe Quist', { number: 'z9', previous: 'z8' }), ...HR },
      Directory: { d1: { ...ADA, employeeID: 'E0042', $identity: 'ada' }, ...Directory },
    },
  })
  await company.aggregate()
  return company
}

async function hire(company, attributes, reference = 'HR/h1') {
  company.put(reference, attributes)
  await company.aggregate()
  return company.ownerOf(reference)
}

const rulesWith = (last) => ({
  matchingConfigs: [BY_NAME.matchingConfigs[0], { ...BY_NAME.matchingConfigs[1], ...last }],
})

describe('a key that finds one person', () => {
  test('links with no review, keeps their values, and stays out of the history', async () => {
    const company = await afterAdaLeft()
    const { id } = company.person('ada')

    expect(await hire(company, { ...MARRIED, number: ' e0042 ' })).toBe('ada')
    expect(company.person('ada')).toMatchObject({ id, login: 'alind', last: 'Okafor' })
    expect(company.person('ada').statuses).toContain('auto')
    expect(undated(company.person('ada').history).at(-1)).toBe(
      'Linked h1 [HR] by rehire key: number found in Directory::employeeID',
    )
    expect(company.formsAbout('HR/h1')).toEqual([])
    expect(company.logged.join()).not.toMatch(/e0042/i)
  })

  test('through several accounts, a list, or one that a filter leaves out', async () => {
    const company = await afterAdaLeft({
      Directory: { d2: { employeeID: ['x7', 'E0042'], $identity: 'ada' } },
      HR: { old: { ...ADA, previous: 'E0007', $identity: 'ada' } },
      config: { sources: [{ name: 'HR', accountJmespathFilter: "accounts[?nativeIdentity != 'old']" }] },
    })

    expect(await hire(company, { ...MARRIED, number: 'E0042' })).toBe('ada')
    company.put('HR/h1')
    expect(await hire(company, { ...MARRIED, number: 'E0007' }, 'HR/h2')).toBe('ada')
  })

  test('on an identity, and with no match rules at all', async () => {
    const company = await afterAdaLeft({
      identities: { cy: named('Cy Ray', { staffNo: '731' }) },
      config: { matchingConfigs: [], rehireKeys: [{ ...RULE, searchIn: ['Identities::staffNo'] }] },
    })
    expect(await hire(company, named('Other Name', { number: 731 }))).toBe('cy')
  })

  test.each([
    ['nothing else agrees', named('Tom Weiss'), {}],
    ['a mandatory rule fails', MARRIED, rulesWith({ mandatory: true })],
    [
      'the other rules are skipped for missing their thresholds',
      named('Tom Weiss'),
      {
        matchingConfigs: BY_NAME.matchingConfigs.map((rule) => ({
          ...rule,
          skipMatchIfThresholdNotMet: true,
        })),
      },
    ],
    [
      'only a rule on the key agrees, under another name',
      named('Tom Weiss'),
      {
        attributeMaps: [{ newAttribute: 'staffNo', existingAttributes: ['number', 'employeeID'] }],
        sources: [{ name: 'HR' }, { name: 'Directory' }],
        matchingConfigs: [
          ...BY_NAME.matchingConfigs,
          { attribute: 'staffNo', algorithm: 'lig3', fusionScore: 90 },
        ],
      },
    ],
  ])('goes to review if %s', async (_, attributes, config) => {
    const company = await afterAdaLeft({ config })

    expect(await hire(company, { ...attributes, number: 'E0042' })).toBeUndefined()
    expect(company.candidatesFor('HR/h1')).toEqual(['ada'])
  })

  test('a recycled number offers that person first, and "new" stands', async () => {
    const company = await afterAdaLeft()
    await hire(company, named('Bo Dahll', { number: 'E0042' }))
    expect(company.candidatesFor('HR/h1')).toEqual(['ada', 'bo'])

    company.answer('HR/h1')
    await company.aggregate()
    await company.aggregate()
    expect(company.ownerOf('HR/h1')).toBe('bo.dahll')
  })

  test('under the learned model, a guard sends it to review', async () => {
    const company = await afterAdaLeft({ config: { matchModel: 'learned' } })

    expect(await hire(company, named('Tom Lind', { number: 'E0042' }))).toBeUndefined()
    expect(company.candidatesFor('HR/h1')[0]).toBe('ada')
    expect(await hire(company, { ...ADA, number: 'E0042' }, 'HR/h2')).toBe('ada')
  })

  test('keepApart overrules it', async () => {
    const company = await afterAdaLeft({
      config: { keepApart: [{ source: 'HR', account: 'h1', identity: 'ada' }] },
    })
    expect(await hire(company, { ...MARRIED, number: 'E0042' })).toBe('ada.okafor')
  })

  test('deleteEmpty keeps an emptied person whom it offers', async () => {
    const company = await afterAdaLeft({
      HR: { old: named('Cy Ray', { number: 'E7' }) },
      config: { deleteEmpty: true, rehireKeys: [{ ...RULE, searchIn: ['Fusion::number'] }] },
    })
    company.put('HR/old')
    await hire(company, named('Tom Weiss', { number: 'E7' }))

    expect(company.candidatesFor('HR/h1')).toEqual(['cy.ray'])
    expect(company.names).toContain('cy.ray')
  })
})

describe('a key that finds several people', () => {
  const Directory = { d2: { employeeID: 'E0042', $identity: 'bo' } }

  test.each([[{}], [{ matchingConfigs: [] }]])('offers all, and links none: %j', async (rules) => {
    const config = { fusionMaxCandidatesForForm: 1, fusionMergingExactMatch: true, ...rules }
    const company = await afterAdaLeft({ Directory, config })

    expect(await hire(company, { ...ADA, number: 'E0042' })).toBeUndefined()
    expect(company.candidatesFor('HR/h1').toSorted((a, b) => a.localeCompare(b))).toEqual(['ada', 'bo'])

    company.answer('HR/h1', 'ada')
    await company.aggregate()
    expect(company.ownerOf('HR/h1')).toBe('ada')
  })

  test.each([[{ fusionOwnerIsGlobalReviewer: false }], [{ fusionEnableManualReview: false }]])(
    'makes no new person with nobody to ask: %j',
    async (config) => {
      const company = await afterAdaLeft({ Directory, config })
      expect(await hire(company, { ...MARRIED, number: 'E0042' })).toBeUndefined()
    },
  )
})

describe('a key finds nothing', () => {
  test.each([
    ['42', '0042'],
    ...['N/A', 'unknown', 'TBD', '00', '11', 'xxxx', '-', 'temp'].map((key) => [key, key]),
  ])('if it is %s, and the directory has %s', async (number, employeeID) => {
    const company = await afterAdaLeft({
      Directory: { d1: { employeeID, $identity: 'ada' } },
      config: { placeholderValues: ['Temp'] },
    })
    expect(await hire(company, { ...MARRIED, number })).toBe('ada.okafor')
  })

  test('on its own account', async () => {
    const company = await afterAdaLeft()
    expect(await hire(company, { ...MARRIED, number: 'E5', previous: 'E5' })).toBe('ada.okafor')
    expect(company.logged.join()).not.toContain('rehire key')
  })

  test('if a whole department has it', async () => {
    const company = await afterAdaLeft({ config: { matchingConfigs: [] } })
    for (let at = 1; at <= 25; at++) company.sources.HR[`h${at}`] = named(`Ada N${at}`, { number: 'E0042' })
    company.feed()
    await company.aggregate()

    expect(company.person('ada').accounts ?? []).toEqual([])
    expect(company.logged.join()).toMatch(/shared by 26 people and accounts/)
  })
})

describe('a key that finds only accounts of nobody', () => {
  const CY = named('Cy Ray')
  const KIT = named('Kit Ray', { employeeID: 'E7' })

  async function withBoth({ inDirectory = KIT, sourceType = 'orphan', inHr = CY, ...setup } = {}) {
    const cards = { Directory: { sourceType, disableNonMatchingAccounts: true } }
    const company = await afterAdaLeft({ cards, ...setup })
    company.put('Directory/d7', inDirectory)
    await hire(company, { ...inHr, number: 'E7' })
    return company
  }

  const owners = (company) => ['HR/h1', 'Directory/d7'].map((reference) => company.ownerOf(reference))

  test.each(['orphan', 'record', 'authoritative'])(
    'makes one person with an account of type %s',
    async (sourceType) => {
      const company = await withBoth({ sourceType })
      expect(owners(company)).toEqual(['cy.ray', 'cy.ray'])
      expect(company.account('Directory/d7').disabled).toBe(false)

      await company.aggregate()
      const settled = await company.aggregate()
      expect(owners(company)).toEqual(['cy.ray', 'cy.ray'])
      expect(await company.aggregate()).toEqual(settled)
    },
  )

  test('the new person keeps the username of that account', async () => {
    const login = { ...LOGIN, checkAgainst: ['Directory::uid'] }
    const company = await withBoth({
      Directory: { d0: { uid: 'zq', $identity: 'bo' } },
      inDirectory: { ...KIT, uid: 'cray3' },
      config: { uniqueAttributeDefinitions: [ID, NAME, login] },
    })
    expect(company.person('cy.ray').login).toBe('cray3')
  })

  test.each([
    ['HR', { inHr: named('Bo Dahll'), inDirectory: named('Bo Ray', { employeeID: 'E7' }) }],
    ['Directory', { inHr: named('Bo Ray'), inDirectory: named('Bo Dahll', { employeeID: 'E7' }) }],
  ])(
    'if the account of %s matches a known person, both wait for one review, and follow it',
    async (_, setup) => {
      const company = await withBoth(setup)
      await company.aggregate()
      expect(owners(company)).toEqual([undefined, undefined])
      expect(['HR/h1', 'Directory/d7'].filter((each) => company.formsAbout(each).length > 0)).toEqual([
        'HR/h1',
      ])
      expect(company.account('Directory/d7').disabled).toBe(false)

      company.answer('HR/h1', 'bo')
      await company.aggregate()
      expect(owners(company)).toEqual(['bo', 'bo'])
    },
  )

  /** The directory account was asked about alone, before HR had its row. */
  async function afterNoMatchFor(inHr) {
    const company = await afterAdaLeft({
      cards: { Directory: { sourceType: 'orphan' } },
      config: { fusionMergingExactMatch: true },
    })
    await hire(company, named('Bo Dahll', { employeeID: 'E7' }), 'Directory/d7')
    company.answer('Directory/d7')
    await hire(company, { ...inHr, number: 'E7' })
    return company
  }

  test('a person who was turned down for one of them is not linked without a review of both', async () => {
    const company = await afterNoMatchFor(named('Bo Dahl'))
    expect([...owners(company), company.candidatesFor('HR/h1')]).toEqual([undefined, undefined, ['bo']])

    company.answer('HR/h1', 'bo')
    await company.aggregate()
    expect(owners(company)).toEqual(['bo', 'bo'])
  })

  test('an orphan that is none of the known people still joins the new one', async () => {
    const company = await afterNoMatchFor(named('Bo Ray'))
    company.answer('HR/h1')
    await company.aggregate()

    expect(owners(company)).toEqual(['bo.ray', 'bo.ray'])
  })

  test('deferLookAlikes does not hold that review back for the account that waits for it', async () => {
    const company = await withBoth({
      sourceType: 'authoritative',
      inHr: named('Bo Dahll'),
      inDirectory: named('Bo Dahll', { employeeID: 'E7' }),
      config: { deferLookAlikes: true },
    })
    expect(company.candidatesFor('HR/h1')).toEqual(['bo'])
  })

  test('the other follows the answer "new" as well', async () => {
    const company = await withBoth({
      inHr: named('Bo Dahll'),
      inDirectory: named('Bo Ray', { employeeID: 'E7' }),
    })
    company.answer('HR/h1')
    await company.aggregate()

    expect(owners(company)).toEqual(['bo.dahll', 'bo.dahll'])
  })

  test.each([
    ['the check fails', { inDirectory: named('Tom Weiss', { employeeID: 'E7' }) }, 'nothing else agrees'],
    ['its source is not managed', { cards: {} }, 'none can take it'],
  ])('if %s, Match decides, and the hit is reported', async (_, setup, why) => {
    const company = await withBoth(setup)

    expect(owners(company)).toEqual(['cy.ray', undefined])
    expect(company.logged.join('\n')).toMatch(
      new RegExp(`h1 \\[HR\\] goes to Match.*d7 \\[Directory\\].*${why}`),
    )
  })
})

describe('reading', () => {
  const isDirectoryRead = (company) => (call) =>
    call.path === '/accounts' && call.query.filters.includes(company.account('Directory/d1').sourceId)

  test('nothing is read while there is no key to look for', async () => {
    const company = await afterAdaLeft()
    company.calls.length = 0
    await hire(company, named('Cy Ray'))

    expect(company.calls.filter(isDirectoryRead(company))).toEqual([])
  })

  test('a failed read fails the run, so nobody is created twice', async () => {
    const company = await afterAdaLeft()
    company.fail('GET /accounts', { when: isDirectoryRead(company) })

    await expect(hire(company, { ...MARRIED, number: 'E0042' })).rejects.toThrow('Injected')
  })

  test('a dry run shows the link and its reason, and writes nothing', async () => {
    const company = await afterAdaLeft()
    company.put('HR/h1', { ...MARRIED, number: 'E0042' })
    company.put('HR/h2', named('Tom Weiss', { number: 'E0042' }))
    company.calls.length = 0
    const { summary, rows } = await company.dryRun({ includeMatched: true })

    expect(summary.rehires).toEqual({ linked: 1, review: 1 })
    expect(rows.flatMap((row) => row.rehires).map(({ reason }) => reason)).toEqual([
      'Its rehire key leads to that person: number found in Directory::employeeID.',
      'It has a rehire key (number found in Directory::employeeID), but nothing else agrees (first, last).',
    ])
    expect(company.writes).toEqual([])
  })
})

describe('a faulty rule', () => {
  test.each([
    [{ source: 'Hr' }, /rehireKeys\[0\]\.source.*Did you mean "HR"/],
    [{ searchIn: [] }, /rehireKeys\[0\]\.searchIn.*nowhere to look/],
    [{ searchIn: ['employeeID'] }, /rehireKeys\[0\]\.searchIn\[0\].*Write a source and an attribute/],
  ])('%j is a config error', (fault, message) => {
    expect(() => configWith({ sources: [{ name: 'HR' }], rehireKeys: [{ ...RULE, ...fault }] })).toThrow(
      message,
    )
  })

  test.each([
    [{ attribute: 'numbr' }, /rehireKeys\[0\]\.attribute.*Did you mean "number"/],
    [{ searchIn: ['Directory::employeeId'] }, /searchIn\[0\].*Did you mean "employeeID"/],
  ])('%j fails the connection test', async (fault, message) => {
    const company = await afterAdaLeft()
    company.configure({ rehireKeys: [{ ...RULE, ...fault }] })
    await expect(company.command('std:test-connection')).rejects.toThrow(message)
  })
})
