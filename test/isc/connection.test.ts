import { expect, onTestFinished, test } from 'vitest'
import { Connection, waitBeforeRetry } from '../../src/isc/connection'
import { IscError } from '../../src/isc/isc-error'
import { quote } from '../../src/isc/quote'
import { IscReader } from '../../src/isc/reader'
import { logTo } from '../../src/model/log'
import { Secrets } from '../../src/model/secrets'
import { companyWith } from '../support/company'
import { configWith } from '../support/config'

const SOURCES = { method: 'GET', path: '/sources' }

function connect(company, settings = {}) {
  const config = configWith({
    ...company.sandbox.connection,
    retryDelay: 1,
    maxRetries: 2,
    enableQueue: false,
    ...settings,
  })
  const connection = new Connection(
    config,
    logTo(() => {}),
    new AbortController().signal,
    new Secrets(),
  )
  onTestFinished(() => connection.close())
  company.calls.length = 0
  return { connection, reader: new IscReader(connection, config) }
}

const callsTo = (company, path) => company.calls.filter((call) => call.path === path).length

test('calls share one token, and renew it once when it is refused', async () => {
  const company = await companyWith()
  const { connection } = connect(company)

  await Promise.all([connection.call(SOURCES), connection.call(SOURCES)])
  expect(callsTo(company, '/oauth/token')).toBe(1)

  company.fail('GET /sources', { status: 401, times: 1 })
  await connection.call(SOURCES)
  expect(callsTo(company, '/oauth/token')).toBe(2)

  company.fail('GET /sources', { status: 401 })
  await expect(connection.call(SOURCES)).rejects.toThrow('Check clientId and clientSecret')
})

test('a token is renewed before it expires', async () => {
  const company = await companyWith()
  company.faults.push(async ({ path }, next, context) => {
    if (path !== '/oauth/token') return undefined
    await next()
    return Response.json({ ...(await context.res.json()), expires_in: 0.000001 })
  })
  const { connection } = connect(company)

  await connection.call(SOURCES)
  await new Promise((resolve) => setTimeout(resolve, 5))
  await connection.call(SOURCES)
  expect(callsTo(company, '/oauth/token')).toBe(2)
})

test.each([
  [502, {}, 3],
  [429, {}, 3],
  [403, {}, 1],
  [502, { enableRetry: false }, 1],
])(
  'HTTP %i with %j is tried %i times, and the error quotes the tracking id',
  async (status, settings, tries) => {
    const company = await companyWith()
    company.fail('GET /sources', { status })

    await expect(connect(company, settings).connection.call(SOURCES)).rejects.toThrow(
      `HTTP ${status}: Injected fault (trackingId track-1)`,
    )
    expect(callsTo(company, '/sources')).toBe(tries)
  },
)

test('a retry waits for Retry-After, and otherwise twice as long each time, up to a minute', async () => {
  const company = await companyWith()
  company.fail('GET /sources', { status: 429, headers: { 'Retry-After': '7' } })
  const refusal = await connect(company, { enableRetry: false })
    .connection.call(SOURCES)
    .catch((error) => error)

  expect([0, 1].map((jitter) => Math.round(waitBeforeRetry(refusal, 5, 1000, jitter)))).toEqual([7000, 7700])
  expect([1, 2, 3, 9].map((retry) => waitBeforeRetry(new IscError('down', 500), retry, 500, 0))).toEqual([
    500, 1000, 2000, 60_000,
  ])
})

test('the queue holds calls to the rate', async () => {
  const company = await companyWith()
  const { connection } = connect(company, { enableQueue: true, requestsPerSecond: 3 })
  const startedAt = performance.now()

  await Promise.all(Array.from({ length: 4 }, () => connection.call(SOURCES)))
  // A lower bound, which a slow machine cannot break.
  expect(performance.now() - startedAt).toBeGreaterThan(990)
})

test('the queue lets urgent calls go first', async () => {
  const company = await companyWith()
  const { connection } = connect(company, {
    enableQueue: true,
    requestsPerSecond: 100,
    maxConcurrentRequests: 1,
  })

  await Promise.all(
    ['normal', 'low', 'normal', 'high'].map((priority) =>
      connection.call({ ...SOURCES, query: { priority }, priority }),
    ),
  )
  expect(company.calls.flatMap(({ query }) => query.priority ?? [])).toEqual([
    'normal',
    'high',
    'normal',
    'low',
  ])
})

test('a redirect is not followed', async () => {
  const company = await companyWith()
  company.fail('POST /oauth/token', { status: 307, headers: { Location: '/elsewhere' } })

  await expect(connect(company).connection.call(SOURCES)).rejects.toThrow('HTTP 307')
  expect(callsTo(company, '/elsewhere')).toBe(0)
})

test('search goes on past 10,000 results', async () => {
  const company = await companyWith({
    identities: Object.fromEntries(Array.from({ length: 10_400 }, (_, at) => [`user${at}`, {}])),
  })
  const names = await connect(company).reader.searchIdentities('*', {
    what: 'all',
    keep: (rows) => rows.map(({ name }) => name),
  })

  expect(new Set(names).size).toBe(10_401)
  expect(company.calls.some(({ query }) => query.offset)).toBe(false)
})

test('a quote or a backslash stays part of the value', async () => {
  const name = String.raw`CORP\jo" OR name:"owner`
  const company = await companyWith({ identities: { [name]: {} } })
  const found = await connect(company).reader.searchIdentities(`name.exact:${quote(name)}`, {
    what: 'one',
    keep: (rows) => rows,
  })

  expect(found).toMatchObject([{ name }])
})
