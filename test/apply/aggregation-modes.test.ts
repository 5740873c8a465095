import { describe, expect, test } from 'vitest'
import { sourceIdFor } from '../../src/sandbox/tenant'
import { companyWith, named } from '../support/company'
import { callsTo, warningsOf } from '../support/mail'

const LOAD = /load-accounts/
const withCard = (card, name = 'HR') =>
  companyWith({ sources: { [name]: { h1: named('Wen Liu') }, AD: {} }, cards: { [name]: card } })

/** After one run, Fusion is fresher than its source. */
async function staleSource(card = {}, name = 'HR') {
  const company = await withCard({ aggregationMode: 'before', ...card }, name)
  await company.aggregate()
  company.calls.length = 0
  return company
}

function answerTasks(company, ...tasks) {
  company.faults.push(({ path }) => {
    if (!path.startsWith('/task-status')) return undefined
    return Response.json({ id: 'task', ...(tasks.length > 1 ? tasks.shift() : tasks[0]) })
  })
}

describe('before', () => {
  test('aggregates a source if Fusion has run since, and ahead of reading it', async () => {
    const name = String.raw`HR "east" \ 1`
    const company = await staleSource({}, name)
    await company.aggregate()
    const order = callsTo(company, /load-accounts|task-status|GET \/accounts/).map(({ path }) => path)
    expect(order.slice(0, 3)).toEqual([
      `/sources/${sourceIdFor(name)}/load-accounts`,
      expect.stringContaining('/task-status/'),
      '/accounts',
    ])
    expect(callsTo(company, LOAD)).toHaveLength(1)
    expect(warningsOf(company)).toBe('')
  })

  test.each([true, false])('passes on optimizedAggregation %s', async (optimizedAggregation) => {
    const company = await staleSource({ optimizedAggregation })
    const sent = []
    company.faults.push(async ({ path }, _next, { req }) => {
      if (LOAD.test(path)) sent.push(await req.parseBody())
    })
    await company.aggregate()
    expect(sent).toEqual([{ disableOptimization: String(!optimizedAggregation) }])
  })

  test('waits for a task that is still running', async () => {
    const company = await staleSource({ aggregationTimeout: 0.005 })
    answerTasks(
      company,
      { completed: null },
      { completed: '2026-01-01T00:00:00Z', completionStatus: 'WARNING' },
    )
    await company.aggregate()
    expect(warningsOf(company)).toBe('')
  })

  test.each([
    ['times out', (company) => answerTasks(company, { completed: null }), 'aggregationTimeout'],
    ['fails', (company) => answerTasks(company, { completed: 'now', completionStatus: 'ERROR' }), 'ERROR'],
    ['cannot start', (company) => company.fail('POST /sources/'), 'HTTP 500'],
  ])('warns and goes on when the aggregation %s', async (_, breakIt, cause) => {
    const company = await staleSource({ aggregationTimeout: 0 })
    breakIt(company)
    await company.aggregate()

    expect(warningsOf(company)).toMatch(new RegExp(`"HR" was not aggregated first.*${cause}`))
    expect(callsTo(company, LOAD)).toHaveLength(1)
    expect(company.ownerOf('HR/h1')).toBe('wen.liu')
  })

  test('numbers on from a counter that moved during the wait', async () => {
    const company = await staleSource()
    company.put('HR/h2', named('Ida Berg'))
    company.tenant.lastAggregated.delete(sourceIdFor('HR'))
    company.faults.push(({ path }) => {
      if (LOAD.test(path)) company.configure({ fusionState: { id: 40 } })
    })
    await company.aggregate()
    expect(company.person('ida.berg').id).toBe('P41')
  })
})

test('delayed hands no token to a workflow, and the next run aggregates the source first', async () => {
  const company = await staleSource({ aggregationMode: 'delayed' })
  await company.command('std:test-connection')
  await company.aggregate()

  expect(company.tenant.workflows.size).toBe(0)
  expect(callsTo(company, LOAD)).toHaveLength(1)
})

describe('delayed, under allowTokenInWorkflow', () => {
  const withToken = async (card) => (await withCard(card)).configure({ allowTokenInWorkflow: true })

  test('runs one workflow after each aggregation, and never logs its token', async () => {
    const company = await withToken({
      aggregationMode: 'delayed',
      aggregationDelay: 7,
      optimizedAggregation: false,
    })
    company.configure({ logLevel: 'debug' })
    await company.aggregate()
    await company.aggregate()

    const scheduled = { sourceId: sourceIdFor('HR'), delayMinutes: '7m', disableOptimization: true }
    expect(company.tenant.delayedAggregations).toEqual([scheduled, scheduled])
    expect([...company.tenant.workflows.values()]).toMatchObject([
      { name: 'Fusion Delayed Aggregation (Fusion)' },
    ])
    expect(company.logged.join()).not.toContain(callsTo(company, /\/test$/)[0].body.input.accessToken)
  })

  test('warns of a delay that outlasts the token', async () => {
    const company = await withToken({ aggregationMode: 'delayed', aggregationDelay: 24 * 60 })
    await company.aggregate()
    expect(warningsOf(company)).toMatch(
      /"HR" has an aggregationDelay of 1440, but the access token lasts only/,
    )
  })

  test('a failure fails test-connection, but not an aggregation', async () => {
    const company = await withToken({ aggregationMode: 'delayed' })
    company.fail('POST /workflows', { status: 403 })
    await expect(company.command('std:test-connection')).rejects.toThrow('HTTP 403')

    await company.aggregate()
    expect(warningsOf(company)).toContain('No delayed aggregation was scheduled')
  })

  test.each([
    ['delayed', 1],
    ['none', 0],
  ])('test-connection with mode %s creates %i workflows, and runs none', async (aggregationMode, count) => {
    const company = await withToken({ aggregationMode })
    await company.command('std:test-connection')
    expect(company.tenant.workflows.size).toBe(count)
    expect(company.tenant.delayedAggregations).toEqual([])
  })
})
