import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import { LINK_EXACT, companyWith, named } from '../support/company'

const withWen = (config = {}) =>
  companyWith({ config: { ...LINK_EXACT, ...config }, sources: { HR: { h1: named('Wen Liu') } } })

async function failedAggregation(company) {
  const sent = []
  const error = await company
    .command('std:account:list', {}, { send: (output) => void sent.push(output) })
    .catch((thrown) => thrown)
  expect(sent).toEqual([])
  return error
}

test.each(['GET /sources', 'GET /accounts', 'POST /search', 'GET /form-definitions'])(
  'if %s fails, nothing is sent, and the lock is free',
  async (route) => {
    const company = await withWen()
    company.fail(route)

    expect((await failedAggregation(company)).message).toContain(
      `${route.replace(' ', ' /v2025')} with HTTP 500`,
    )
    expect(company.config.processing).not.toBe(true)
  },
)

test('a page that falls short of the count fails the run', async () => {
  const company = await withWen()
  company.faults.push(({ path }) =>
    path === '/accounts' ? Response.json([], { headers: { 'X-Total-Count': '1' } }) : undefined,
  )

  expect((await failedAggregation(company)).code).toBe('incomplete-read')
})

test('counters are saved before an account is sent', async () => {
  const company = await withWen()
  company.fail('PATCH /sources', { when: ({ body }) => body[0].path.endsWith('fusionState') })

  expect((await failedAggregation(company)).code).toBe('isc')
})

test('a counter that another command moved meanwhile stops the run', async () => {
  const company = await withWen()
  company.faults.push(({ path }) => {
    if (path === '/accounts') company.configure({ fusionState: { id: 50 } })
  })

  expect((await failedAggregation(company)).message).toContain('moved the counter of "id"')
  expect(company.config.fusionState).toEqual({ id: 50 })
})

test('a live lock is left alone, one whose heartbeat has stopped is taken over, and one with none fails one run', async () => {
  const company = await withWen({
    processing: true,
    fusionLock: { token: 'other', heartbeat: new Date().toISOString() },
  })
  expect((await failedAggregation(company)).message).toContain('in progress')
  expect(company.config.processing).toBe(true)

  company.config.fusionLock.heartbeat = new Date(Date.now() - 6 * 60_000).toISOString()
  expect(await company.aggregate()).toHaveLength(2)
  expect(company.logged.join()).toContain('error: The last aggregation died')

  company.configure({ processing: true, fusionLock: false })
  expect((await failedAggregation(company)).message).toContain('now cleared')
  expect(await company.aggregate()).toHaveLength(2)
})

test('a slow aggregation logs its progress, and stops when it ends', async () => {
  const company = await withWen({ heartbeatInterval: 0.01 })
  const statusLines = () => company.logged.filter((line) => line.includes('STATUS'))
  company.faults.push(async ({ path }) => {
    if (path === '/accounts') await vi.waitUntil(() => /Waiting calls: [1-9]/.test(statusLines().join()))
  })
  await company.aggregate()
  const { length } = statusLines()
  await sleep(40)

  expect(statusLines()[0]).toMatch(/^info: STATUS .+: \d+ of \d+\. Waiting calls: \d+\. Memory: \d/)
  expect(statusLines()).toHaveLength(length)
})

test('keep-alives flow while Match has the CPU, and an abort frees the lock', async () => {
  const crowd = (prefix) =>
    Object.fromEntries(
      Array.from({ length: 3000 }, (_, at) => [`${prefix}${at}`, named(`${prefix}${at} Number${at}`)]),
    )
  const slowRule = {
    attribute: 'first',
    algorithm: 'custom',
    customVelocityExpression: '#foreach($i in [1..50])#{end}0',
  }
  const company = await companyWith({
    config: { matchingConfigs: [slowRule], processingWait: 0.05 },
    identities: crowd('known'),
    sources: { HR: crowd('new') },
  })

  const stop = new AbortController()
  let isMatching = false
  let keptAlive = 0
  const run = company.command(
    'std:account:list',
    {},
    {
      signal: stop.signal,
      observer: { progress: ({ task }) => (isMatching = task === 'Matching') },
      keepAlive: () => isMatching && ++keptAlive === 3 && stop.abort(new Error('Enough')),
    },
  )

  await expect(run).rejects.toThrow('Enough')
  expect(company.config.processing).toBe(false)
})
