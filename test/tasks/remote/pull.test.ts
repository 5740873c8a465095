import { existsSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { openWithState } from '../../../src/offline/opening'
import { Stage } from '../../../src/offline/stage'
import { feedIdentities } from '../../../src/sandbox/feed'
import { FUSION_SOURCE_ID, sourceIdFor } from '../../../src/sandbox/tenant'
import { named } from '../../support/company'
import { inProcess } from '../../support/in-process'
import { environmentFor, liveSource } from '../../support/live-source'
import { SMALL_CONFIG } from '../../support/workspace'

function everyFileIn(directory) {
  const paths = readdirSync(directory, { recursive: true, encoding: 'utf8' }).map((name) =>
    join(directory, name),
  )
  return Object.fromEntries(
    paths.filter((path) => statSync(path).isFile()).map((path) => [path, readFileSync(path, 'utf8')]),
  )
}

describe('a pull', () => {
  test('writes nothing to the tenant, and a settled source would not change', async () => {
    const { company, pull, diff, warnings } = await liveSource()

    expect((await pull()).rows).toEqual({ counts: { HR: 4 }, identities: 5, people: 5, reviews: 2 })
    expect(company.writes).toEqual([])
    expect(await diff({ stored: true })).toMatchObject({ settings: [], changes: [] })
    expect(warnings).toEqual([])
  })

  test('predicts the next aggregation, with its counter and an answer given in ISC', async () => {
    const { company, pull, diff, run } = await liveSource()
    company.put('HR/h5', named('Ola Nordmann'))
    company.answer('HR/h2', 'theo')
    company.configure({ fusionState: { id: 40 } })
    await pull()

    const { changes } = await diff({ stored: true })
    expect(changes).toContainEqual(expect.objectContaining({ kind: 'linked', ref: 'HR/h2', after: 'theo' }))
    expect(changes.filter(({ kind }) => kind === 'created')).toHaveLength(1)

    const results = await run()
    await company.aggregate()
    expect(results['HR/h5'].personId).toBe('P41')
    expect(company.person('ola.nordmann').id).toBe('P41')
  })

  test("makes the tenant's config the base of a plain diff", async () => {
    const { pull, diff, edit } = await liveSource()
    await pull()
    edit({ keepApart: [{ source: 'HR', account: 'h1', identity: 'mara' }] })

    const { settings, changes } = await diff()
    expect(settings.map(({ key }) => key)).toEqual(['keepApart'])
    expect(changes).toContainEqual(expect.objectContaining({ ref: 'HR/h1', before: 'mara' }))
  })

  test('stores no secret, state or address of the tenant in the config, and no secret anywhere', async () => {
    const secrets = { clientSecret: 'secret-one', proxyPassword: 'secret-two', apiKey: 'secret-three' }
    const { company, pull, config, directory, environment, warnings } = await liveSource()
    company.configure({
      ...secrets,
      proxyUrl: 'https://u:secret-four@p.invalid',
      baseurl: 'https://a.invalid',
      reset: true,
    })
    company.tenant.sources.get(sourceIdFor('HR')).connectorAttributes.password = 'secret-five'
    await pull()

    const everything = Object.values(everyFileIn(directory)).join('')
    expect(everything).not.toMatch(/secret-\w+/)
    expect(everything).not.toContain(environment.SAIL_CLIENT_SECRET)
    for (const key of ['baseurl', 'fusionState', 'processing', 'reset', 'spConnectorInstanceId'])
      expect(config()).not.toHaveProperty(key)
    expect(warnings).toEqual([expect.stringContaining('reset: This is on in the tenant')])
  })

  test('closes the rows to other users and to git, whatever the sources are called', async () => {
    const sources = { '../HR': {}, hr: {}, Identities2: {}, 人事: {} }
    const { pull, path, read } = await liveSource({ sources, aggregations: 0 })
    await pull()

    expect(readdirSync(path('pulled')).toSorted()).toEqual([
      '.gitignore',
      'hr-2.jsonl',
      'hr.jsonl',
      'identities.jsonl',
      'identities2.jsonl',
      'source.jsonl',
    ])
    expect(statSync(path('pulled')).mode & 0o777).toBe(0o700)
    expect(read('pulled/.gitignore')).toBe('*\n')
  })

  test("keeps ISC's ids and typed values, and identities that search has not caught up with", async () => {
    const { company, pull, run, read } = await liveSource({ aggregations: 0 })
    const real = { id: '2c91808a', modified: '2024-01-01T00:00:00Z' }
    const known = [...company.tenant.identities.values()].map(({ name, attributes }) => ({
      name,
      attributes,
    }))
    feedIdentities(company.tenant, [...known, { name: 'late', attributes: named('Lee Late'), real }])
    Object.assign(company.account('HR/h4'), {
      identityId: real.id,
      attributes: named('Wen Liu', { grade: 7 }),
    })
    const withoutLate = [...company.tenant.identities.values()].filter(({ id }) => id !== real.id)
    company.faults.push(({ path }) =>
      path === '/search' ? Response.json(withoutLate, { headers: { 'x-total-count': '4' } }) : undefined,
    )
    await pull()

    expect(read('pulled/identities.jsonl')).toMatch(/"id":"2c91808a".*"foundBy":\{"\*":false\}/)
    expect(read('pulled/hr.jsonl')).toContain('"grade":7')
    expect((await run())['HR/h4'].outcome).toBe('created')
  })

  test('keeps the version of a 2.2 source, though the key that shows it stays behind', async () => {
    const { company, pull, config, push } = await liveSource({ aggregations: 0 })
    company.configure({ resetAccounts: false })
    await pull()

    expect(config().ngVersion).toBe('2.2')
    company.configure({ ngVersion: '2.2' })
    expect(await push()).toMatchObject({ applied: false })
  })

  test("brings the tenant's transforms, which may name a source by its older id", async () => {
    const sources = {
      HR: { h1: named('Mara Jensen', { $identity: 'mara' }) },
      AD: { a1: { mail: 'mj@example.com', $identity: 'mara' } },
    }
    const { company, pull, push, run, rows } = await liveSource({ sources })
    company.tenant.sources.get(sourceIdFor('AD')).connectorAttributes.cloudExternalId = '1234'
    company.tenant.transforms = [
      {
        id: 't1',
        name: 'Mail',
        type: 'accountAttribute',
        attributes: { applicationId: '1234', attributeName: 'mail' },
      },
    ]
    const expression = JSON.stringify({ type: 'reference', attributes: { id: 'Mail' } })
    await company
      .configure({ normalAttributeDefinitions: [{ name: 'mail', language: 'transform', expression }] })
      .discoverSchema()
    await pull()
    await run({ fresh: true })
    expect(rows('out/people.csv')).toContainEqual(
      expect.objectContaining({ identity: 'mara', mail: 'mj@example.com' }),
    )

    company.tenant.transforms = []
    await expect(push()).rejects.toThrow('no transform is called "Mail"')
  })

  test('can be tried on the sandbox of another workspace', async ({ onTestFinished }) => {
    const { options, watcher, run } = inProcess()
    await run()
    const { workspace, state } = openWithState(options, watcher)
    const stage = await Stage.open(workspace, state.tenant, watcher, { port: 0 })
    onTestFinished(() => stage.close())

    const { pull, diff } = await liveSource({ aggregations: 0 })
    const { rows } = await pull({ to: environmentFor({ sandbox: { connection: stage.config } }) })
    expect(rows).toEqual({ counts: { HR: 3 }, identities: 3, people: 3, reviews: 1 })
    expect((await diff({ stored: true })).changes).toEqual([])
  })

  test('brings a config that cannot run, so that it can be mended', async () => {
    const { company, pull, edit, run, warnings } = await liveSource()
    company.configure({ normalAttributeDefinitions: [{ name: 'x', expression: '#if(' }] })
    await pull()
    expect(warnings[0]).toContain("The tenant's config cannot run as it is")

    edit({ normalAttributeDefinitions: [] })
    expect((await run())['HR/h1'].identity).toBe('mara')
  })
})

describe('a second pull', () => {
  const card = (account) => ({ source: 'HR', account, identity: 'mara' })

  test("takes the tenant's changes and keeps the user's, unless forced", async () => {
    const { company, pull, edit, config, warnings } = await liveSource({
      config: { keepApart: [card('a'), card('b')], deleteEmpty: true },
      aggregations: 0,
    })
    await pull()
    edit({ fusionAverageScore: 90, maxAttempts: 5, keepApart: [card('a'), card('b'), card('mine')] })
    company.configure({
      maxHistoryMessages: 3,
      maxAttempts: 7,
      keepApart: [card('b'), card('theirs')],
      deleteEmpty: null,
    })
    await pull({ source: undefined })

    expect(config()).toMatchObject({ fusionAverageScore: 90, maxHistoryMessages: 3, maxAttempts: 5 })
    expect(config()).not.toHaveProperty('deleteEmpty')
    expect(config().keepApart).toEqual([card('b'), card('mine'), card('theirs')])
    expect(warnings).toEqual([
      expect.stringMatching(/maxAttempts: This was changed both here and in the tenant.*7/),
    ])

    expect((await pull({ force: true })).unpushed).toEqual([])
    expect(config().maxAttempts).toBe(7)
  })

  test('brings the source of a card that was added, and leaves a table that was', async () => {
    const sources = { HR: { h1: named('Wen Liu') }, AD: { a1: named('Wen Liu') } }
    const { pull, edit, config, write, run } = await liveSource({
      sources,
      config: { sources: [{ name: 'HR' }] },
    })
    await pull()
    const { workspace } = config()
    workspace.sources.Temps = { file: 'temps.csv', id: 'no' }
    write('temps.csv', 'no,first,last\nt1,Ola,Nordmann\n')
    edit({ workspace, sources: ['HR', 'AD', 'Temps'].map((name) => ({ name })) })

    expect((await pull()).rows.counts).toEqual({ HR: 1, AD: 1 })
    expect(Object.keys(await run())).toEqual(['HR/h1', 'AD/a1', 'Temps/t1'])
  })

  test('does not overwrite an edited row', async () => {
    const { pull, read, write, path } = await liveSource({ aggregations: 0 })
    await pull()
    write('pulled/hr.jsonl', read('pulled/hr.jsonl').replace('Liu', 'Lu'))

    await expect(pull()).rejects.toMatchObject({ code: 'refused', problems: [{ file: 'pulled/hr.jsonl' }] })
    rmSync(path('pulled/hr.jsonl'))
    await pull()
    expect(read('pulled/hr.jsonl')).toContain('Liu')
  })

  test.each(['GET /accounts', 'POST /search', 'GET /form-definitions'])(
    'leaves all as it was if %s fails',
    async (route) => {
      const { company, pull, directory } = await liveSource({ aggregations: 1 })
      await pull()
      const before = everyFileIn(directory)
      company.configure({ maxAttempts: 3 }).put('HR/h9', named('Ola Nordmann'))
      company.fail(route, { status: 403 })

      await expect(pull()).rejects.toMatchObject({ code: 'isc' })
      expect(everyFileIn(directory)).toEqual(before)
    },
  )
})

describe('bad input', () => {
  test('a workspace of tables is not replaced, but can take the config', async () => {
    const { pull, write, config, path } = await liveSource({ aggregations: 0 })
    write('fusion.json', SMALL_CONFIG)

    await expect(pull()).rejects.toMatchObject({ code: 'refused' })
    await pull({ configOnly: true, force: true })
    expect(config()).toMatchObject({ workspace: SMALL_CONFIG.workspace, fusionOwnerIsGlobalReviewer: true })
    expect(existsSync(path('pulled'))).toBe(false)
  })

  test.each([
    ['Fusoin', 'Did you mean "Fusion"?'],
    ['HR', 'is no Fusion source. Its Fusion sources are "Fusion".'],
    [undefined, 'with --source. Its Fusion sources are "Fusion".'],
  ])('the source %s is refused, and nothing is made', async (source, message) => {
    const { pull, directory } = await liveSource({ aggregations: 0 })

    await expect(pull({ source })).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringContaining(message),
    })
    expect(readdirSync(directory)).toEqual([])
  })

  test('a source of 1.x points to the migration', async () => {
    const { company, pull } = await liveSource({ aggregations: 0 })
    company.tenant.sources.get(FUSION_SOURCE_ID).connectorAttributes.sources = ['HR']

    await expect(pull()).rejects.toThrow('migrating-from-1x')
  })

  test('each variable that is missing or wrong is named, and no secret is', async () => {
    const { company, pull, environment } = await liveSource({ aggregations: 0 })
    const failure = (variables) =>
      pull({ to: { ...environment, ...variables } }).catch(({ message }) => message)

    expect(await failure({ SAIL_CLIENT_ID: ' ', SAIL_BASE_URL: undefined })).toMatch(
      /SAIL_BASE_URL.*SAIL_CLIENT_ID/s,
    )
    expect(await failure({ SAIL_BASE_URL: 'acme' })).toContain('with https://')
    expect(await failure({ SAIL_CLIENT_SECRET: 'wrong' })).toContain(
      'Check SAIL_CLIENT_ID and SAIL_CLIENT_SECRET.',
    )

    company.faults.push(() =>
      Response.json({ error: `Saw ${environment.SAIL_CLIENT_SECRET}` }, { status: 400 }),
    )
    expect(await failure({})).toContain('Saw [hidden]')
  })
})
