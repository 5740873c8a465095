// With no setting to ask for it, nobody is made twice, and no two are made one.
import { describe, expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { ID, LINK_EXACT, REVIEW, companyWith, named, undated } from '../support/company'
import { warningsOf } from '../support/mail'

const LENA = named('Lena Voss', { born: '1990-04-05' })
const BY_BIRTH = {
  ...REVIEW,
  matchingConfigs: [
    ...REVIEW.matchingConfigs,
    { attribute: 'born', algorithm: 'lig3', fusionScore: 95, mandatory: true },
  ],
}

async function aggregated(setup, times = 1) {
  const company = await companyWith(setup)
  for (let run = 0; run < times; run++) await company.aggregate()
  return company
}

describe('an account that a run missed', () => {
  async function afterReturn(reference, values, config = {}) {
    const company = await aggregated({ config, sources: { HR: { h1: LENA }, Temps: {} } })
    company.put('Temps/t1', named('Helena Marsh', { $identity: 'lena.voss' }))
    await company.aggregate()
    company.put(reference)
    await company.aggregate()
    company.put(reference, values)
    await company.aggregate()
    return company
  }

  test('goes back to its person, with no rules and after a marriage', async () => {
    const company = await afterReturn('HR/h1', { ...LENA, last: 'Marsh' })
    expect(company.ownerOf('HR/h1')).toBe('lena.voss')
    expect(company.person('lena.voss').statuses).not.toContain('auto')
    expect(undated(company.person('lena.voss').history).at(-1)).toMatch(/^Linked h1 \[HR\] by former link/)
  })

  test('does so though the person was made from another', async () => {
    const company = await afterReturn('Temps/t1', named('Lena Marsh'))
    expect(company.ownerOf('Temps/t1')).toBe('lena.voss')
  })

  test.each([
    ['with the names of a stranger', named('Raj Menon', { born: '1975-01-20' }), REVIEW, 'raj.menon'],
    [
      'against keepApart',
      LENA,
      { keepApart: [{ source: 'HR', account: 'h1', identity: 'lena.voss' }] },
      'lena.voss1',
    ],
  ])('is a new person %s', async (_, values, config, expected) => {
    expect((await afterReturn('HR/h1', values, config)).ownerOf('HR/h1')).toBe(expected)
  })

  test.each([
    ['another date of birth', { ...LENA, born: '1961-12-19' }],
    ['another given name', named('Yusuf Voss')],
  ])('is reviewed with %s', async (_, values) => {
    const company = await aggregated({ config: REVIEW, sources: { HR: { h1: LENA } } })
    for (const row of [undefined, values]) {
      company.put('HR/h1', row)
      await company.aggregate()
    }
    expect(company.candidatesFor('HR/h1')).toEqual(['lena.voss'])
  })
})

describe('with rules and no scope', () => {
  const identities = { lena: LENA, raj: named('Raj Menon'), ida: named('Ida Berg') }
  const unscoped = (config, sources, cards = {}) =>
    aggregated({ config: { ...config, identityScopeQuery: undefined }, identities, sources, cards })

  test('an identity gets a Fusion account only once an account is linked to it', async () => {
    const company = await unscoped(LINK_EXACT, { HR: { h1: LENA, h2: named('Raj Mennon') } })
    expect(company.names).toEqual(['lena', 'owner'])
    await company.aggregate()
    expect(company.tenant.emails).toHaveLength(1)

    company.answer('HR/h2', 'raj')
    await company.aggregate()
    expect(company.names).toEqual(['lena', 'owner', 'raj'])
    expect(company.person('raj').statuses).toContain('baseline')
  })

  test('a correlated account gives it one only if that could make a person', async () => {
    const sources = {
      HR: { h1: { ...LENA, $identity: 'lena' } },
      AD: { a1: named('Ida Berg', { $identity: 'ida' }) },
    }
    expect((await unscoped(REVIEW, sources, { AD: { sourceType: 'orphan' } })).names).toEqual([
      'lena',
      'owner',
    ])
  })

  test('"none of these" makes the person', async () => {
    const company = await unscoped(REVIEW, { HR: { h1: LENA } })
    company.answer('HR/h1')
    await company.aggregate()
    expect(company.ownerOf('HR/h1')).toBe('lena.voss')
  })

  test('the identities are not read while every account is linked', async () => {
    const company = await unscoped(LINK_EXACT, { HR: { h1: LENA } })
    company.calls.length = 0
    await company.aggregate()
    expect(company.calls.map(({ body }) => body?.query?.query)).not.toContain('*')
  })

  test('includeIdentities turns it off', async () => {
    const company = await unscoped({ ...LINK_EXACT, includeIdentities: false }, { HR: { h1: LENA } })
    expect(company.ownerOf('HR/h1')).toBe('lena.voss')
  })
})

describe("a baseline's compared value that its account lacks", () => {
  const setup = {
    identities: { lena: LENA },
    sources: {
      HR: { h0: named('Raj Menon', { born: '1975-01-20' }) },
      AD: { a1: named('Lena Voss', { $identity: 'lena' }) },
    },
  }

  test.each([
    [[], '1990-04-05'],
    [[{ name: 'born', expression: '$born!' }], '1990-04-05!'],
  ])('comes from its identity, and is defined once: %j', async (normalAttributeDefinitions, expected) => {
    const config = { ...BY_BIRTH, normalAttributeDefinitions, forceAttributeRefreshEachRun: true }
    expect((await aggregated({ ...setup, config }, 3)).person('lena').born).toBe(expected)
  })

  test('goes with the account that turned out to be a stranger', async () => {
    const company = await aggregated({ ...setup, identities: { lena: named('Lena Voss') }, config: BY_BIRTH })
    company.put('HR/h1', { ...LENA, $identity: 'lena' })
    await company.aggregate()
    await company.configure({ keepApart: [{ source: 'HR', account: 'h1', identity: 'lena' }] }).aggregate()
    expect(company.person('lena').born).toBeUndefined()
  })
})

describe('after a change to what Match compares', () => {
  const DEFINED = [
    { name: 'born', expression: "$born.replaceAll('-', '')" },
    { name: 'title', expression: 'Dr $last' },
  ]
  const withLena = () =>
    aggregated(
      {
        config: { ...BY_BIRTH, matchAllAccounts: false },
        sources: { HR: { h1: { ...LENA, title: 'Ms' } }, Temps: {} },
      },
      2,
    )

  test('the run first refreshes that, and nothing else', async () => {
    const company = await withLena()
    company
      .configure({ normalAttributeDefinitions: DEFINED, fusionReadUpTo: company.tenant.tick() })
      .put('Temps/t1', { ...LENA, first: 'Lenna' })
    await company.aggregate()

    expect(company.person('lena.voss')).toMatchObject({ born: '19900405', title: 'Ms' })
    expect(company.candidatesFor('Temps/t1')).toEqual(['lena.voss'])
  })

  test('someone with no account to map it from is compared by what the new definition makes of their value', async () => {
    const company = await aggregated({
      config: BY_BIRTH,
      identities: { lena: LENA },
      sources: { HR: { h0: named('Raj Menon', { born: '1975-01-20' }) } },
    })
    company.configure({ normalAttributeDefinitions: DEFINED }).put('HR/h1', { ...LENA, first: 'Lenna' })
    await company.aggregate()
    expect(company.candidatesFor('HR/h1')).toEqual(['lena'])
  })

  test('it does so again if ISC has discarded the run, or the change is undone', async () => {
    const company = await withLena()
    const digest = company.config.fusionComparedRecipe
    await company.configure({ normalAttributeDefinitions: DEFINED }).command('std:account:list')
    await company.aggregate()
    expect(company.person('lena.voss').born).toBe('19900405')

    await company.configure({ normalAttributeDefinitions: [] }).aggregate()
    await company.aggregate()
    expect([company.person('lena.voss').born, company.config.fusionComparedRecipe]).toEqual([
      LENA.born,
      digest,
    ])
  })
})

test.each([
  ['beside others', REVIEW.matchingConfigs, {}],
  ['that is mandatory', REVIEW.matchingConfigs, { mandatory: true }],
  ['that is too light to stop a link by score', REVIEW.matchingConfigs, { fusionScore: 1 }],
  ['alone', [], {}],
])('a custom rule that fails sends a match to review: %s', async (_, others, more) => {
  const failing = {
    attribute: 'last',
    algorithm: 'custom',
    customVelocityExpression: '$Datefns.getYear($accountValue)',
    fusionScore: 100,
  }
  const company = await aggregated({
    config: {
      ...LINK_EXACT,
      fusionAutoMergeScore: 90,
      matchingConfigs: [...others, { ...failing, ...more }],
    },
    identities: { lena: LENA },
    sources: { HR: { h1: LENA } },
  })
  expect(company.candidatesFor('HR/h1')).toEqual(['lena'])
  expect(warningsOf(company)).toContain('The custom rule on "last" failed')
})

test.each([
  ['in one source stay apart', 'HR/h2', {}, undefined],
  ['of two sources are joined by ISC', 'Temps/t1', {}, 'John Smith'],
  ['with two dates of birth stay apart', 'Temps/t1', { born: '1997-08-03' }, undefined],
])('with no rules, namesakes %s', async (_, reference, more, expected) => {
  const john = { name: 'John Smith', born: '1960-01-20' }
  const company = await aggregated({
    config: { uniqueAttributeDefinitions: [ID] },
    sources: { HR: { h1: john }, Temps: {} },
  })
  company.put(reference, { ...john, ...more })
  await company.aggregate()
  expect(company.ownerOf(reference)).toBe(expected)
})

test('a correlated account out of scope keeps its own name on a source that makes no identity', async () => {
  const company = await companyWith({
    config: { includeIdentities: false },
    identities: { lena: LENA },
    sources: { HR: { h1: { ...LENA, $identity: 'lena' } } },
  })
  company.tenant.fusion.pulled = { isAuthoritative: false }
  await company.aggregate()
  expect(company.names).toEqual(['lena.voss'])
})

test('an identity that search has yet to find lends its name, and not its display name', async () => {
  const company = await companyWith({
    config: { includeIdentities: false },
    identities: { lena: LENA },
    sources: { HR: { h1: { ...LENA, $identity: 'lena' } } },
  })
  const id = identityIdFor('lena')
  company.faults.push(({ path }) => {
    if (path === '/search') return Response.json([])
    return path === `/identities/${id}` ? Response.json({ id, name: 'Voss, Lena', alias: 'lena' }) : undefined
  })
  await company.aggregate()
  expect(company.names).toEqual(['lena'])
})

test.each(['JÃ¶rg', 'J?rg'])('the garbled name %s does not replace a stored one', async (first) => {
  const company = await aggregated({
    config: REVIEW,
    sources: { HR: { h1: named('Jörg Voss', { dept: 'IT' }) } },
  })
  company.put('HR/h1', { first, last: 'Voss', dept: 'HR' })
  await company.configure({ forceAttributeRefresh: true }).aggregate()
  expect(company.person('jörg.voss')).toMatchObject({ first: 'Jörg', dept: 'HR' })
})

test.each([
  [3, true],
  [2, false],
])('deleteEmpty after an empty export of %i accounts is refused: %s', async (count, isRefused) => {
  const rows = ['Ada Lind', 'Bo Dahl', 'Cy Ray'].slice(0, count).map((name) => [name, named(name)])
  const company = await aggregated({
    config: { deleteEmpty: true },
    sources: { HR: Object.fromEntries(rows) },
  })
  company.sources.HR = {}
  company.feed()

  await company.aggregate().catch(() => {})
  expect(company.people).toHaveLength(isRefused ? count + 1 : 1)
})

test('deleteEmpty after a cut export is refused though most of the source was under review', async () => {
  const waiting = Array.from({ length: 9 }, (_, at) => [`w${at}`, named('Lena Vosss')])
  const HR = { h1: named('Ada Lind'), h2: named('Bo Dahl'), ...Object.fromEntries(waiting) }
  const company = await aggregated({
    config: { ...REVIEW, deleteEmpty: true },
    identities: { lena: LENA },
    sources: { HR },
  })
  company.sources.HR = { h1: HR.h1 }
  company.feed()
  await expect(company.aggregate()).rejects.toThrow('would lose')
})
