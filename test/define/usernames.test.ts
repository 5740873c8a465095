import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { reservedTest } from '../../src/define/reserved-values'
import { ID, NAME, companyWith, named } from '../support/company'
import { configWith } from '../support/config'

const ADA = named('Ada Lind')
const LOGIN = { name: 'login', expression: '$first.charAt(0)$last', case: 'lower' }
const CHECKED = { ...LOGIN, checkAgainst: ['Directory::uid'] }

/** `Directory` is not a managed source, unless `config` lists it. */
function withLogin(definition, { HR = { h1: ADA }, Directory = {}, config = {}, ...setup } = {}) {
  return companyWith({
    config: { sources: [{ name: 'HR' }], uniqueAttributeDefinitions: [ID, NAME, definition], ...config },
    sources: { HR, Directory: { d0: { uid: 'nobody', mail: 'nobody@example.com' }, ...Directory } },
    ...setup,
  })
}

async function loginsWith(definition, setup = {}) {
  const company = await withLogin(definition, setup)
  const outputs = await company.configure({ includeIdentities: false }).aggregate()
  return outputs.map(({ attributes }) => attributes.login)
}

const directoryReads = (company) =>
  company.calls.filter(
    ({ path, query }) =>
      path === '/accounts' && query.filters.includes(company.account('Directory/d0').sourceId),
  )

describe('fallbacks', () => {
  const HR = { h1: ADA, h2: { ...ADA, middle: 'Sofie' }, h3: ADA, h4: ADA }

  test.each([
    [{ fallbacks: ['$first.$middle', '$first.$last'] }, ['alind', 'ada.sofie', 'ada.lind', 'ada.lind1']],
    [{ expression: '$last$uniqueCounter', fallbacks: ['$first'] }, ['lind', 'lind1', 'ada', 'ada1']],
    [{ expression: '$middle', fallbacks: ['$last'] }, ['lind', 'sofie', 'lind1', null]],
    [{ expression: '$Datefns.getYear($last)', fallbacks: ['$last'] }, ['lind', 'lind1', null, null]],
    [{ fallbacks: ['x$counter'], useIncrementalCounter: true }, ['alind', 'x1', 'x2', 'x3']],
    [{ fallbacks: ['$first$last@x.org'], maxLength: 9 }, ['alind', 'ada@x.org', 'ad1@x.org', null]],
  ])('%j gives %j', async (more, expected) => {
    expect(await loginsWith({ ...LOGIN, ...more }, { HR, config: { maxAttempts: 2 } })).toEqual(expected)
  })

  test('when none is free, the error counts all that were tried', async () => {
    const definition = { ...LOGIN, fallbacks: ['$middle', '$last'], reservedValues: ['*lind*'] }
    const company = await withLogin(definition, { config: { includeIdentities: false } })
    await company.aggregate()

    expect(company.logged.join('\n')).toMatch(/error: .*"login" gave h1 \[HR\] no value: .*10001 tried/)
  })

  test('one that does not compile is named by its place', () => {
    expect(() =>
      configWith({ uniqueAttributeDefinitions: [{ ...LOGIN, fallbacks: ['$a', '#if('] }] }),
    ).toThrow(/uniqueAttributeDefinitions\[0\]\.fallbacks\[1\].*"login"/)
  })
})

describe('checkAgainst', () => {
  const EMAIL = { name: 'login', expression: '$first@example.com', case: 'lower' }

  test('every item of every attribute counts, in any case and without its prefix', async () => {
    const Directory = {
      d1: { mail: ' ADA@example.com' },
      d2: {
        proxies: ['SMTP:ada1@example.com', 'sip:ada2@example.com', 'x500:ada3@example.com', 'ada3@old.org'],
      },
    }
    const definition = { ...EMAIL, checkAgainst: ['Directory::mail', 'Directory::proxies'] }

    expect(await loginsWith(definition, { Directory })).toEqual(['ada3@example.com'])
    expect(await loginsWith({ ...definition, checkMode: 'localPart' }, { Directory })).toEqual([
      'ada4@example.com',
    ])
  })

  test('by local part, two Fusion accounts cannot share one across domains', async () => {
    const HR = { h1: { ...ADA, domain: 'a.org' }, h2: { ...ADA, domain: 'b.org' } }
    const definition = { ...EMAIL, expression: '$first@$domain', checkMode: 'localPart' }
    expect(await loginsWith(definition, { HR })).toEqual(['ada@a.org', 'ada1@b.org'])
  })

  test('accounts that a filter leaves out count, and so do machine accounts and identities out of scope', async () => {
    const company = await withLogin(
      { ...LOGIN, checkAgainst: ['Directory::uid', 'Identities::uid', 'Identities::name'] },
      {
        Directory: { d1: { uid: 'alind' }, d2: { uid: 'alind1' } },
        identities: { alind3: { uid: 'ALind2' } },
        config: {
          includeIdentities: false,
          sources: [
            { name: 'HR' },
            { name: 'Directory', sourceType: 'orphan', accountFilter: 'name eq "d2"' },
          ],
        },
      },
    )
    company.account('Directory/d2').isMachine = true
    await company.aggregate()

    expect(company.person('ada.lind').login).toBe('alind4')
  })

  test('a person keeps the candidate that they have, even if an earlier one is free', async () => {
    const company = await withLogin(CHECKED, {
      HR: { h1: named('Al Lind') },
      identities: { ada: ADA, ann: named('Ann Lind') },
      Directory: { d1: { uid: 'ALind7', $identity: 'ann' }, d2: { uid: 'alind', $identity: 'ada' } },
    })
    await company.aggregate()

    const logins = ['ada', 'ann', 'al.lind'].map((name) => company.person(name).login)
    expect(logins).toEqual(['alind', 'alind7', 'alind1'])
  })

  test('a value that two people have is issued to neither', async () => {
    const company = await withLogin(CHECKED, {
      HR: {},
      identities: { ada: ADA, ann: named('Ann Lind') },
      Directory: { d1: { uid: 'alind', $identity: 'ann' }, d2: { uid: 'alind', $identity: 'ada' } },
    })
    await company.aggregate()

    expect([company.person('ada').login, company.person('ann').login]).toEqual(['alind1', 'alind2'])
  })

  test('a mapped value fills a gap only if no other account has it', async () => {
    const company = await withLogin(
      { ...CHECKED, expression: '$nothing' },
      { Directory: { d1: { uid: 'taken' } } },
    )
    await company.aggregate()
    company.put('HR/h1', { ...ADA, login: 'taken' })
    await company.configure({ forceAttributeRefreshEachRun: true }).aggregate()
    expect(company.person('ada.lind').login).toBeFalsy()

    company.put('HR/h1', { ...ADA, login: 'free' })
    await company.aggregate()
    expect(company.person('ada.lind').login).toBe('free')
  })

  test('the source is read once for all definitions, and not at all when no value is due', async () => {
    const mail = { ...EMAIL, name: 'mail', checkAgainst: ['Directory::mail'] }
    const company = await withLogin(CHECKED, {
      config: { includeIdentities: false, uniqueAttributeDefinitions: [ID, NAME, CHECKED, mail] },
    })
    await company.aggregate()
    await company.aggregate()

    expect(directoryReads(company)).toHaveLength(1)
  })

  test.each([
    ['std:account:list', {}],
    ['std:account:enable', { identity: 'P1' }],
    ['std:account:create', { attributes: { name: 'bo', actions: ['fusion'] } }],
  ])('%s fails if the source cannot be read, and stores nothing', async (command, input) => {
    const company = await withLogin(CHECKED, {
      identities: { bo: named('Bo Dahl') },
      config: { includeIdentities: false, renewOnEnable: true },
    })
    await company.aggregate()
    company.put('HR/h2', named('Cy Ray'))
    company.fail('GET /accounts', {
      when: ({ query }) => query.filters.includes(company.account('Directory/d0').sourceId),
    })

    const sent = []
    await expect(
      company.command(command, input, { send: (output) => void sent.push(output) }),
    ).rejects.toThrow(/Injected/)
    expect(sent).toEqual([])
    expect(company.config.fusionState).toEqual({ id: 1 })
  })

  test('create and enable check it too', async () => {
    const company = await withLogin(CHECKED, {
      identities: { bo: named('Bo Dahl') },
      Directory: { d1: { uid: 'bdahl' }, d2: { uid: 'aberg' } },
      config: { includeIdentities: false, renewOnEnable: true },
    })
    await company.aggregate()
    company.put('HR/h1', named('Ada Berg'))

    const [created] = await company.command('std:account:create', {
      attributes: { name: 'bo', actions: ['fusion'] },
    })
    const [enabled] = await company.command('std:account:enable', { identity: 'P1' })
    expect([created.attributes.login, enabled.attributes.login]).toEqual(['bdahl1', 'aberg1'])
  })

  test('a stored value that breaks a new setting stays, through enable too, and is reported', async () => {
    const company = await withLogin(LOGIN, {
      Directory: { d1: { uid: 'alind' } },
      config: { includeIdentities: false },
    })
    await company.aggregate()
    company.configure({ uniqueAttributeDefinitions: [ID, NAME, { ...CHECKED, reservedValues: ['al*'] }] })
    company.put('HR/h2', named('Bo Dahl'))
    await company.aggregate()

    expect(company.logged.join('\n')).toMatch(/"ada.lind" keeps the "login" "alind", although reservedValues/)
    expect(company.logged.join('\n')).toMatch(
      /"ada.lind" keeps their "login", although d1 \[Directory\] has "alind"/,
    )
    const [enabled] = await company.command('std:account:enable', { identity: 'P1' })
    expect([company.person('ada.lind').login, enabled.attributes.login]).toEqual(['alind', 'alind'])
  })

  test.each([
    ['Directry::uid', /checkAgainst\[0\].*"login".*Did you mean "Directory"/],
    ['Directory::UID', /checkAgainst\[0\].*"login".*Did you mean "uid"/],
    ['Directory', /checkAgainst\[0\].*"login".*Write a source and an attribute/],
  ])('%s fails the connection test', async (entry, message) => {
    const company = await withLogin(LOGIN)
    company.configure({ uniqueAttributeDefinitions: [{ ...LOGIN, checkAgainst: [entry] }] })
    await expect(company.command('std:test-connection')).rejects.toThrow(message)
  })

  test('an attribute that no identity has is warned of', async () => {
    const company = await withLogin({ ...LOGIN, checkAgainst: ['Identities::emial'] })
    await company.aggregate()
    expect(company.logged.join('\n')).toMatch(/"emial", which no identity has/)
  })
})

describe('reservedValues', () => {
  test.each([
    ['admin', 'Admin@example.com', true],
    ['admin', 'admin1', false],
    ['admin*', 'administrator', true],
    ['*@old.org', 'ada@OLD.org', true],
    ['a.a', 'ada', false],
    ['ad*da', 'ada', false],
  ])('%s bars %s: %s', (entry, value, expected) => {
    expect(reservedTest([entry])(value)).toBe(expected)
  })

  test('a star means what .* would', () => {
    const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 })
    const agree = fc.property(text(['a', 'b', '*']), text(['a', 'b']), (entry, value) => {
      expect(reservedTest([entry])(value)).toBe(new RegExp(`^${entry.replaceAll('*', '.*')}$`).test(value))
    })
    fc.assert(agree, { seed: 1, numRuns: 500 })
  })

  test('a sequence passes over a reserved number, and gives up if all are', async () => {
    const sequence = { name: 'login', expression: 'E$counter', useIncrementalCounter: true }
    expect(await loginsWith({ ...sequence, reservedValues: ['e1'] })).toEqual(['E2'])
    expect(await loginsWith({ ...sequence, reservedValues: ['e*'] })).toEqual([null])
  })
})

describe('when the definition of the name gives nothing', () => {
  test.each([
    [{ reservedValues: ['h*'] }, []],
    [{ checkAgainst: ['Directory::uid'] }, []],
    [{ reservedValues: ['admin'] }, ['h1']],
  ])("with %j, the account's own name is checked before it stands in", async (settings, expected) => {
    const name = { name: 'name', expression: '$middle', ...settings }
    const company = await withLogin(LOGIN, {
      Directory: { d1: { uid: 'H1' } },
      config: { includeIdentities: false, uniqueAttributeDefinitions: [ID, name] },
    })
    await company.aggregate()

    expect(company.names).toEqual(expected)
    expect(/own name "h1" is taken or reserved/.test(company.logged.join())).toBe(expected.length === 0)
  })
})

describe('counterPerBase', () => {
  const PER_BASE = {
    ...LOGIN,
    expression: '$last$counter',
    maxLength: 4,
    digits: 2,
    useIncrementalCounter: true,
    counterPerBase: true,
  }

  test('each base goes on from its own stored number, past those that are taken', async () => {
    const company = await withLogin(
      { ...PER_BASE, checkAgainst: ['Directory::uid'] },
      {
        HR: { h1: ADA, h2: named('Bo Dahl'), h3: named('Wen Liu') },
        Directory: { d1: { uid: 'li09' } },
        config: { includeIdentities: false, fusionState: { login: { li: 7, xy: 2 } } },
      },
    )
    const outputs = await company.aggregate()

    expect(outputs.map(({ attributes }) => attributes.login)).toEqual(['li08', 'da01', 'li10'])
    expect(company.config.fusionState.login).toEqual({ li: 10, da: 1, xy: 2 })
  })

  test.each([
    [true, 7],
    [false, { li: 7 }],
  ])('set to %s, it refuses the stored counter %j', async (counterPerBase, login) => {
    const company = await withLogin({ ...PER_BASE, counterPerBase }, { config: { fusionState: { login } } })
    await expect(company.aggregate()).rejects.toThrow(/counterPerBase.*fusionState holds/)
  })
})
