// A source that keeps its accounts, and goes bad all the same.
import { describe, expect, test } from 'vitest'
import { personNumber } from '../../bench/people'
import { ID, LINK_EXACT, NAME, companyWith, named } from '../support/company'

const NORMALIZED = { name: 'born', expression: '$Normalize.date($born).substring(0, 10)' }
const BY_BIRTH = {
  ...LINK_EXACT,
  matchingConfigs: [
    ...LINK_EXACT.matchingConfigs,
    { attribute: 'born', algorithm: 'binary', fusionScore: 100 },
  ],
}

const staff = (count, change = (_person, _at) => ({})) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => {
      const { first, last } = personNumber(at)
      const person = { first, last, born: `19${60 + at}-03-${10 + (at % 18)}`, status: 'Active' }
      return [`h${at}`, { ...person, ...change(person, at) }]
    }),
  )

async function withStaff(config = {}, sources = {}) {
  const company = await companyWith({
    config: { ...BY_BIRTH, maxRemovedPercent: 20, ...config },
    sources: { HR: staff(30), ...sources },
    cards: { HR: { activeWhen: "attributes.status == 'Active'" } },
  })
  await company.aggregate()
  return company
}

function upload(company, accounts, source = 'HR') {
  company.sources[source] = accounts
  company.feed()
  company.calls.length = 0
}

const isLockWrite = ({ body }) =>
  Array.isArray(body) && body.every(({ path }) => /processing|fusionLock/.test(path))

describe('a source that goes bad', () => {
  test.each([
    [
      'an emptied column',
      (_, at) => (at < 12 ? { born: '' } : {}),
      '12 of 30 accounts have lost their "born"',
    ],
    ['a column of placeholders', () => ({ born: '1900-01-01' }), '30 of 30 accounts have lost their "born"'],
    ['a column of day numbers', (_, at) => ({ born: String(30_000 + at) }), 'have one that cannot be used'],
    ['one value for all', () => ({ last: 'Acme' }), 'changed to one and the same "last"'],
    [
      'inactive accounts',
      (_, at) => (at < 10 ? { status: 'ACTIVE' } : {}),
      '10 of 30 accounts no longer pass',
    ],
  ])(
    'is refused for %s before any write, is a warning in a dry run, and has a way past',
    async (_, change, message) => {
      const company = await withStaff()
      upload(company, staff(30, change))

      await expect(company.aggregate()).rejects.toMatchObject({
        code: 'refused',
        message: expect.stringContaining(message),
      })
      expect(company.writes.filter((call) => !isLockWrite(call))).toEqual([])
      await company.dryRun()
      expect(company.logged.join()).toContain('An aggregation would stop here. In source "HR"')

      await company.configure({ allowMassRemoval: true }).aggregate()
      expect(await company.aggregate()).toHaveLength(31)
    },
  )

  test.each([
    ['nine blanks', staff(30, (_, at) => (at < 9 ? { born: '' } : {}))],
    ['joiners who lack a value', staff(45, (_, at) => (at < 30 ? {} : { born: '', status: 'Future' }))],
    ['a column that nothing reads', staff(30, () => ({ desk: '' }))],
  ])('is not %s', async (_, accounts) => {
    const company = await withStaff()
    upload(company, accounts)

    expect((await company.aggregate()).length).toBeGreaterThan(30)
  })

  test('the counts on the source hold no value', async () => {
    const { config } = await withStaff()
    expect(JSON.stringify(config.fusionSourceProfiles)).not.toMatch(/Active|19\d\d-/)
  })
})

describe('deleteEmpty', () => {
  test('deletes nobody for a card that is turned off, however small its source', async () => {
    const Temps = { t1: named('Zed Zulu'), t2: named('Yan Yoko'), t3: named('Xia Xu') }
    const company = await withStaff({ deleteEmpty: true }, { Temps })
    company.config.sources[1].enabled = false

    await expect(company.aggregate()).rejects.toThrow(
      '3 of the 34 Fusion accounts, whose source has no enabled card',
    )
  })

  test('deletes nobody for a small export that is cut short', async () => {
    const Temps = Object.fromEntries(
      Array.from({ length: 11 }, (_, at) => [`t${at}`, named(`Tem${at} Porary`)]),
    )
    const company = await companyWith({ config: { deleteEmpty: true }, sources: { Temps } })
    await company.aggregate()
    for (const id of Object.keys(Temps).slice(2)) company.put(`Temps/${id}`)

    await expect(company.aggregate()).rejects.toThrow('would lose 9 of its 11')
  })

  test('does not delete many people who were empty before it was turned on', async () => {
    const company = await withStaff({ allowMassRemoval: true })
    upload(company, staff(15))
    await company.configure({ allowMassRemoval: true }).aggregate()

    await expect(company.configure({ deleteEmpty: true }).aggregate()).rejects.toThrow(
      'would delete 15 of the 31',
    )
  })

  test.each([
    ['waits under accountLimit', { accountLimit: 1 }, {}],
    ['is withheld for its garbled name', {}, { first: '????', last: '?????' }],
  ])('spares someone whose new account %s', async (_, card, damage) => {
    const wen = named('Wen Liu', { born: '1980-01-02' })
    const company = await companyWith({
      config: { ...BY_BIRTH, deleteEmpty: true },
      sources: { HR: { h1: wen }, Temps: {} },
    })
    await company.aggregate()

    Object.assign(company.config.sources[1], card)
    company.put('HR/h1')
    for (const id of ['t1', 't2', 't3']) company.put(`Temps/${id}`, named(`${id}${id} ${id}son`))
    const last = ['t1', 't2', 't3']
      .toSorted((a, b) => (company.account(`Temps/${a}`).id < company.account(`Temps/${b}`).id ? -1 : 1))
      .at(-1)
    company.put(`Temps/${last}`, { ...wen, ...damage })
    await company.aggregate()

    expect(company.names).toContain('wen.liu')
  })
})

describe('nobody is made of nothing', () => {
  test.each([
    [{ desk: '12' }, 'no value in anything that Match compares'],
    [{ first: '\u200b' }, 'no value in anything that Match compares'],
    [named('J?rg Wei?'), '"first" has lost or garbled letters'],
    [named('Bea MÃ¼ller'), '"last" has lost or garbled letters'],
    [named('Bea Kr\ufffdl'), '"last" has lost or garbled letters'],
    [named('Ð˜Ð²Ð°Ð½ Lind'), '"first" has lost or garbled letters'],
    [named('Bea Lind', { born: '33010' }), "spreadsheet's day number"],
  ])('%j is withheld until it is mended, and uses up no id', async (account, reason) => {
    const company = await companyWith({ config: BY_BIRTH, sources: { HR: { h1: account } } })
    await company.aggregate()
    expect([company.names, company.logged.join('\n')]).toEqual([['owner'], expect.stringContaining(reason)])

    company.put('HR/h1', named('Bea Lind'))
    await company.aggregate()
    expect(company.person('bea.lind').id).toBe('P2')
  })

  test.each(['Tomáš\u00a0Výška', 'JOÃO SÃO', 'Åsa Ångström', 'Nguyễn Thảo', 'Ñandú Ñuñez'])(
    '%s is a name',
    async (name) => {
      const company = await companyWith({
        config: BY_BIRTH,
        sources: { HR: { h1: { first: name, last: name } } },
      })
      expect(await company.aggregate()).toHaveLength(2)
    },
  )

  test('a blank account that a key ties to a named one follows it', async () => {
    const company = await companyWith({
      config: { ...BY_BIRTH, rehireKeys: [{ source: 'HR', attribute: 'no', searchIn: ['Temps::no'] }] },
      sources: { HR: { h1: { no: 'E17' } }, Temps: { t1: named('Wen Liu', { no: 'E17' }) } },
    })
    await company.aggregate()

    expect(company.ownerOf('HR/h1')).toBe('wen.liu')
  })
})

describe('values that cannot be right', () => {
  const withColumn = (name, values, config = {}) =>
    companyWith({
      config: { ...BY_BIRTH, normalAttributeDefinitions: [NORMALIZED], ...config },
      sources: { HR: staff(values.length, (_, at) => ({ [name]: values[at] })) },
    })
  const reading = (expression) => ({ normalAttributeDefinitions: [{ name: 'born', expression }] })

  test.each([
    [
      'born',
      ['30/02/1990', '31/02/1990', 'n/a'],
      '"born" of "HR" has 2 values that cannot be read as a date',
    ],
    ['born', ['27.03.1985', '33010'], '"born" of "HR" has 1 value with a spreadsheet\'s day number'],
    [
      'groups',
      ['System.Object[]', '[object Object]'],
      '"groups" of "HR" has 2 values with a program\'s name',
    ],
  ])('%s with %j is named once, with no value', async (name, values, message) => {
    const company = await withColumn(name, values)
    await company.aggregate()

    expect(company.logged.filter((line) => line.includes(message))).toHaveLength(1)
    expect(company.logged.join()).not.toContain(values[1])
  })

  test('a type name in a column that a setting looks through stops every command that would issue a value', async () => {
    const company = await companyWith({
      identities: { mara: named('Mara Jensen') },
      sources: { HR: { h1: named('Wen Liu') }, AD: { a1: { proxy: 'System.Collections.ArrayList' } } },
      config: {
        sources: [{ name: 'HR' }],
        uniqueAttributeDefinitions: [
          ID,
          NAME,
          { name: 'mail', expression: '$last', checkAgainst: ['AD::proxy'] },
        ],
      },
    })

    await expect(company.aggregate()).rejects.toThrow('"proxy" of "AD"')
    await expect(company.command('std:account:create', { identity: 'mara' })).rejects.toThrow(
      '"proxy" of "AD"',
    )
  })

  const US = ['09/07/1988', '08/17/1989']

  test.each([
    '$Normalize.date($born)',
    '$Normalize.date($account.born)',
    '#set($text = $born.trim())$Normalize.date($text)',
    '$Normalize.date($born, "dmy")',
  ])('%s on month-first dates is refused', async (expression) => {
    await expect((await withColumn('born', US, reading(expression))).aggregate()).rejects.toThrow(
      '"born" of "HR" has 1 value',
    )
  })

  test.each([
    [US, '$Normalize.date($born, "mdy")', '1988-09-07'],
    [['09/07/1988', '17/08/1989'], '$Normalize.date($born)', '1988-07-09'],
    [['09/07/1988', '17/08/1989', '18/08/1989', '08/17/1989'], '$Normalize.date($born, "dmy")', '1988-07-09'],
    [['09/07/1988', '17/08/1989', '18/08/1989', '08/17/1989'], '$Normalize.date($born)', '1988-07-09'],
  ])('%j is read by %s', async (values, expression, expected) => {
    const company = await withColumn('born', values, reading(expression))
    await company.aggregate()

    expect(company.person(company.ownerOf('HR/h0')).born).toContain(expected)
  })
})
