import { describe, expect, test } from 'vitest'
import { identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'
import { ID, NAME, REVIEW, companyWith, keyOf, named, undated } from '../support/company'
import { configWith } from '../support/config'

const JOIN = { keepTogether: [{ keep: 'ann.lee', fold: 'anne.li' }] }
const isCorrelated = (company, reference, name) =>
  company.account(reference).identityId === identityIdFor(name)

/** Ann was created twice, once from each source. */
async function annTwice({ config = {}, ...setup } = {}) {
  const company = await companyWith({
    sources: { HR: { h1: named('Ann Lee') }, Students: { s1: named('Anne Li', { major: 'Law' }) } },
    config: { ...REVIEW, fusionAverageScore: 95, matchAllAccounts: false, ...config },
    ...setup,
  })
  await company.aggregate()
  await company.aggregate()
  expect(company.names).toEqual(expect.arrayContaining(['ann.lee', 'anne.li']))
  return company
}

test.each(['none', 'correlate'])(
  'one run moves the accounts, and the next leaves the folded one out: %s',
  async (correlationMode) => {
    const company = await annTwice({ cards: { HR: { correlationMode }, Students: { correlationMode } } })
    const { id, name } = company.person('ann.lee')
    const foldedId = String(company.person('anne.li').id)

    await company.configure(JOIN).aggregate()
    expect(company.ownerOf('Students/s1')).toBe('ann.lee')
    expect(isCorrelated(company, 'Students/s1', 'ann.lee')).toBe(true)
    expect(company.person('ann.lee')).toMatchObject({ id, name, first: 'Ann', major: 'Law' })
    expect(company.person('anne.li')['missing-accounts']).toBeUndefined()
    expect(undated(company.person('anne.li').history)).toContain('Folded into ann.lee by keepTogether')

    await company.aggregate()
    expect(company.names).toEqual(['ann.lee', 'owner'])
    expect(undated(company.person('ann.lee').history).slice(-3)).toEqual([
      `Moved s1 [Students] here from anne.li (${foldedId})`,
      `Joined anne.li (${foldedId}) to this person by keepTogether`,
      `Removed the folded Fusion account anne.li (${foldedId})`,
    ])
    expect(company.logged.filter((line) => !line.startsWith('info'))).toEqual([])

    const settled = await company.aggregate()
    expect(await company.aggregate()).toEqual(settled)
    expect(company.logged.join()).toContain('Its join is over, so the card can be removed')
  },
)

const USERNAME = { name: 'username', expression: '$last', case: 'lower', neverReuse: true }
const warningsOf = (company) => company.logged.filter((line) => line.startsWith('warn')).join('\n')

async function aggregateTimes(company, times) {
  for (let run = 0; run < times; run++) await company.aggregate()
}

test("the survivor's unique values stay, and the other's are never issued again", async () => {
  const uniqueAttributeDefinitions = [ID, NAME, USERNAME]
  const company = await annTwice({ config: { uniqueAttributeDefinitions } })
  await aggregateTimes(company.configure(JOIN), 2)

  company.configure({ keepTogether: [] }).put('HR/h2', named('Anne Li'))
  await company.aggregate()
  expect(company.person('ann.lee').username).toBe('lee')
  expect(company.ownerOf('HR/h2')).toBe('anne.li1')
  expect(company.person('anne.li1').username).toBe('li1')
})

test('a card that outlasts its join folds no stranger of that name', async () => {
  const company = await annTwice()
  await aggregateTimes(company.configure(JOIN), 2)

  company.put('HR/h2', named('Anne Li'))
  await aggregateTimes(company, 3)
  expect(company.ownerOf('HR/h2')).toBe('anne.li1')
})

test('the folded account stays for as long as a correlation fails', async () => {
  const company = await annTwice({ cards: { Students: { correlationMode: 'correlate' } } })
  company.fail('PATCH /accounts')
  await aggregateTimes(company.configure(JOIN), 3)
  expect(company.person('anne.li')['missing-accounts']).toEqual([keyOf('Students/s1')])

  company.faults.length = 0
  await aggregateTimes(company, 2)
  expect(company.names).toEqual(['ann.lee', 'owner'])
  expect(isCorrelated(company, 'Students/s1', 'ann.lee')).toBe(true)
})

test('an answer that chooses the folded identity gives the account to the survivor', async () => {
  const company = await annTwice()
  company.put('HR/h2', named('Anne Li'))
  await company.aggregate()
  await aggregateTimes(company.configure(JOIN), 3)
  expect(company.names).toContain('anne.li')

  company.answer('HR/h2', 'anne.li')
  await aggregateTimes(company, 2)
  expect(company.ownerOf('HR/h2')).toBe('ann.lee')
  expect(company.names).toEqual(['ann.lee', 'owner'])
})

test('a folded identity that lives on gets no new Fusion account, and its accounts go to the survivor', async () => {
  const company = await annTwice({
    identities: { 'anne.li': {} },
    sources: { HR: { h1: named('Ann Lee') }, Students: { s1: named('Anne Li', { $identity: 'anne.li' }) } },
  })
  await aggregateTimes(company.configure(JOIN), 3)
  company.put('Students/s2', named('A L', { $identity: 'anne.li' }))
  await company.aggregate()

  expect(company.names).toEqual(['ann.lee', 'owner'])
  expect(company.ownerOf('Students/s2')).toBe('ann.lee')
  expect(isCorrelated(company, 'Students/s2', 'ann.lee')).toBe(true)
  await expect(company.command('std:account:create', { attributes: { name: 'anne.li' } })).rejects.toThrow(
    'has joined this identity to "ann.lee"',
  )
})

test('a chain of cards ends with its last survivor, who takes over the reviewer role', async () => {
  const company = await annTwice()
  company.put('HR/h2', named('Nan Leigh'))
  await company.aggregate()
  const role = `reviewer:${sourceIdFor('HR')}`
  company.person('nan.leigh').actions = [role]
  company.tenant.changed()

  company.configure({ keepTogether: [{ keep: 'Anne.Li', fold: 'nan.leigh' }, ...JOIN.keepTogether] })
  await aggregateTimes(company, 2)
  expect(company.names).toEqual(['ann.lee', 'owner'])
  expect(company.ownerOf('HR/h2')).toBe('ann.lee')
  expect(company.person('ann.lee').actions).toContain(role)
})

test('a read in the middle of a join moves nothing back', async () => {
  const company = await annTwice()
  await company.configure(JOIN).aggregate()
  const accountsOf = async (name) =>
    (await company.command('std:account:read', { identity: company.person(name).id }))[0].attributes.accounts

  expect(await accountsOf('ann.lee')).toContain(keyOf('Students/s1'))
  expect(await accountsOf('anne.li')).toEqual([])
})

test('a survivor who has no account is not deleted as empty', async () => {
  const company = await annTwice()
  company.put('HR/h1')
  await aggregateTimes(company.configure({ ...JOIN, deleteEmpty: true }), 2)

  expect(company.names).toEqual(['ann.lee', 'owner'])
  expect(company.ownerOf('Students/s1')).toBe('ann.lee')
})

test('a join ends even if history has room for one line', async () => {
  const company = await annTwice({ config: { maxHistoryMessages: 1 } })
  await aggregateTimes(company.configure(JOIN), 3)

  expect(company.names).toEqual(['ann.lee', 'owner'])
})

test('the dry run shows each step, and writes nothing', async () => {
  const company = await annTwice()
  company.configure(JOIN).calls.length = 0

  const { summary } = await company.dryRun()
  expect(summary.joins).toMatchObject([
    { keep: 'ann.lee', fold: 'anne.li', moved: ['s1 [Students]'], isFinished: false },
  ])
  expect(company.writes).toEqual([])

  await company.aggregate()
  expect((await company.dryRun()).summary.joins).toMatchObject([{ moved: [], isFinished: true }])
})

describe('bad cards', () => {
  test.each([[{ keep: 'nobody', fold: 'anne.li' }], [{ keep: 'ann.lee', fold: 'nobody' }]])(
    '%j only warns',
    async (card) => {
      const company = await annTwice()
      await aggregateTimes(company.configure({ keepTogether: [card] }), 2)

      expect(warningsOf(company)).toMatch(/keepTogether\[0\] .* no identity is named "nobody"/)
      expect(company.ownerOf('Students/s1')).toBe('anne.li')
    },
  )

  const a = { keep: 'a', fold: 'b' }
  test.each([
    [[a, { keep: 'B', fold: 'a ' }], /keepTogether\[0\].* and keepTogether\[1\].* form a cycle/],
    [[a, { keep: 'b', fold: 'c' }, { keep: 'c', fold: 'a' }], /\[0\].*\[2\].*\[1\].* form a cycle/],
    [[a, { keep: 'c', fold: 'b' }], /keepTogether\[0\].* and keepTogether\[1\].* into two/],
    [[{ keep: 'a', fold: 'A' }], /into itself/],
    [[{ keep: 'a' }], /keepTogether\[0\]\.fold/],
  ])('%j is a config error', (keepTogether, message) => {
    expect(() => configWith({ keepTogether })).toThrow(message)
  })

  test.each([
    [{ source: 'Students', account: 's1', identity: 'ann.lee' }],
    [{ source: 'HR', account: 'h1', identity: 'anne.li' }],
  ])('keepApart %j contradicts the join, and nothing changes', async (card) => {
    const company = await annTwice()
    company.configure({ ...JOIN, keepApart: [card] })

    await expect(company.aggregate()).rejects.toMatchObject({
      code: 'bad-config',
      message: expect.stringMatching(/keepTogether\[0\].* contradicts keepApart\[0\]/),
    })
    expect(isCorrelated(company, 'Students/s1', 'ann.lee')).toBe(false)
  })

  test('an account can still be unlinked from the survivor afterwards', async () => {
    const company = await annTwice()
    await aggregateTimes(company.configure(JOIN), 2)
    await company
      .configure({ keepApart: [{ source: 'Students', account: 's1', identity: 'ann.lee' }] })
      .aggregate()

    expect(company.ownerOf('Students/s1')).toBe('anne.li1')
  })
})
