import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { compileAccountFilter } from '../../src/expression/account-filter'
import { LINK_EXACT, companyWith, named } from '../support/company'
import { configWith } from '../support/config'

const ILSE = named('Ilse Brandt')

describe('a value that Match compares', () => {
  const rulesBy = (algorithm) => ({
    ...LINK_EXACT,
    matchingConfigs: [{ attribute: 'last', algorithm, fusionScore: 80 }],
  })
  const LONG = { first: 'Ilse', last: 'ab '.repeat(40_000) + 'c' }

  test.each(['lig3', 'jaro-winkler', 'name-matcher', 'dice', 'double-metaphone'])(
    'may have 1000 characters under %s, and one more stops the run until it is mended',
    async (algorithm) => {
      const longest = { first: 'Ilse', last: 'Brandt'.padEnd(1000, 'ab') }
      const company = await companyWith({
        config: rulesBy(algorithm),
        identities: { ilse: longest },
        sources: { HR: { h1: { ...longest, last: `${longest.last}a` } } },
      })

      await expect(company.aggregate()).rejects.toThrow(
        'h1 [HR] cannot be matched: "last" has 1001 characters, and Match compares at most 1000.',
      )
      expect(company.people).toEqual([])

      company.put('HR/h1', longest)
      await company.aggregate()
      expect(company.ownerOf('HR/h1')).toBe('ilse')
    },
  )

  test("a known person's stops only a run that has someone to match", async () => {
    const company = await companyWith({ config: rulesBy('lig3'), identities: { ilse: LONG } })
    await company.aggregate()

    company.put('HR/h1', ILSE)
    await expect(company.aggregate()).rejects.toThrow('"ilse" cannot be matched: "last" has 120001')
    expect(company.names).toEqual(['ilse', 'owner'])
  })

  test("under matchAllAccounts, so does one on a person's second account", async () => {
    const company = await companyWith({
      config: { ...rulesBy('lig3'), matchAllAccounts: true },
      identities: { ilse: ILSE },
      sources: {
        HR: { h1: { ...ILSE, $identity: 'ilse' }, h2: ILSE },
        AD: { a1: { ...LONG, $identity: 'ilse' } },
      },
    })

    await expect(company.aggregate()).rejects.toThrow('"ilse" cannot be matched: "last"')
  })

  test('an account that grows one while under review is named too', async () => {
    const company = await companyWith({
      config: rulesBy('jaro-winkler'),
      identities: { ilse: ILSE },
      sources: { HR: { h1: named('Ilse Brandtt') } },
    })
    await company.aggregate()

    company.put('HR/h1', LONG)
    await expect(company.aggregate()).rejects.toThrow('h1 [HR] cannot be matched')
    expect(company.formsAbout('HR/h1')).toHaveLength(1)
  })
})

describe("an account's size", () => {
  async function companyWithNotes(notes) {
    const company = await companyWith({ sources: { HR: { h1: { ...ILSE, notes: 'none yet' } } } })
    await company.aggregate()
    company.configure({ forceAttributeRefreshEachRun: true }).put('HR/h1', { ...ILSE, notes })
    return company
  }

  test('history gives way, oldest line first', async () => {
    const company = await companyWithNotes('n'.repeat(245 * 1024))
    company.person('ilse.brandt').history = ['a', 'b', 'c'].map((letter) => letter.repeat(3000))
    await company.aggregate()

    expect(company.person('ilse.brandt').history).toEqual(['c'.repeat(3000)])
    expect(company.person('ilse.brandt').notes).toHaveLength(245 * 1024)
  })

  test('one that still does not fit, in bytes, fails the run and a read, and the person stays', async () => {
    const company = await companyWithNotes('語'.repeat(100 * 1024))
    const message = /"ilse.brandt" is too large for ISC: 301 KiB.*"notes", with 301 KiB/
    const { id } = company.person('ilse.brandt')

    await expect(company.aggregate()).rejects.toThrow(message)
    await expect(company.command('std:account:read', { identity: id })).rejects.toThrow(message)
    expect(company.person('ilse.brandt').notes).toBe('none yet')

    company.put('HR/h1', { ...ILSE, notes: 'short again' })
    await company.aggregate()
    expect(company.person('ilse.brandt')).toMatchObject({ id, notes: 'short again' })
  })

  test('a dry run still shows it, cut', async () => {
    const company = await companyWithNotes('n'.repeat(300 * 1024))
    const { rows } = await company.dryRun({ includeExisting: true })

    expect(rows.filter(({ truncated }) => truncated)).toHaveLength(1)
  })
})

describe('a JMESPath filter', () => {
  test.each([
    ['long', `accounts[?name == '${'x'.repeat(20_000)}']`, 'longer than 20000 characters'],
    ['bracketed', `${'('.repeat(9990)}accounts${')'.repeat(9990)}`, 'more than 1000 levels'],
    ['negated', `accounts[?${'!'.repeat(1001)}disabled]`, 'more than 1000 levels'],
    ['piped', `accounts${'|@'.repeat(9000)}`, 'more than 1000 levels'],
    ['keyed', `${'{a:'.repeat(600)}accounts${'}'.repeat(600)}`, 'more than 1000 levels'],
  ])('that is too %s is a fault in the settings', (_, accountJmespathFilter, cause) => {
    expect(() => configWith({ sources: [{ name: 'HR', accountJmespathFilter }] })).toThrow(
      new RegExp(`filter of source "HR".*${cause}`),
    )
  })

  test('may list 990 alternatives', () => {
    const alternatives = Array.from({ length: 990 }, (_, at) => `name=='n${at}'`)
    const select = compileAccountFilter(`accounts[?${alternatives.join('||')}]`)

    expect(select([{ name: 'n989' }, { name: 'n990' }])).toEqual([{ name: 'n989' }])
  })
})

test('a reply over 128 MB, once unpacked, fails the run without a retry', async () => {
  const company = await companyWith({ config: { maxRetries: 20 } })
  const megabyte = gzipSync(Buffer.alloc(1024 * 1024, ' '))
  const packed = Buffer.concat(Array.from({ length: 129 }, () => megabyte))
  let replies = 0
  company.faults.push(({ path }) => {
    if (path !== '/search') return undefined
    replies++
    return new Response(packed, { headers: { 'content-encoding': 'gzip' } })
  })

  await expect(company.aggregate()).rejects.toThrow(/reply to POST \S+search is over 128 MB. Lower batchSize/)
  expect(replies).toBe(1)
})
