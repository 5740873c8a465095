import { expect, onTestFinished, test, vi } from 'vitest'
import { companyWith } from '../support/company'

const MINUTE_MS = 60_000

/** An aggregation that waits in its first search, holding the lock, until `resume` is called. */
async function slowAggregation() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date'] })
  onTestFinished(() => void vi.useRealTimers())

  const company = await companyWith()
  let resume
  const isWaiting = new Promise((announce) => {
    company.faults.push(async ({ path }) => {
      if (path !== '/search' || resume) return
      await new Promise((resolve) => announce((resume = resolve)))
    })
  })
  const run = company.aggregate()
  await isWaiting
  return { company, run, resume }
}

test('a long run keeps its lock fresh, so that no other run clears it', async () => {
  const { company, run, resume } = await slowAggregation()
  const before = company.config.fusionLock
  vi.setSystemTime(Date.now() + 10 * MINUTE_MS)
  vi.advanceTimersByTime(MINUTE_MS)
  await vi.waitUntil(() => company.config.fusionLock.heartbeat !== before.heartbeat)

  await expect(company.aggregate()).rejects.toThrow('in progress')
  resume()
  expect(await run).toHaveLength(1)
  expect(company.config).toMatchObject({ processing: false, fusionLock: false })
})

test('the heartbeat does not take back a lock that another run holds', async () => {
  const { company, run, resume } = await slowAggregation()
  const fusionLock = { token: 'other', heartbeat: new Date().toISOString() }
  company.configure({ fusionLock })
  vi.advanceTimersByTime(MINUTE_MS)
  await vi.waitUntil(() => company.logged.join('\n').includes('heartbeat was not written'))

  resume()
  await expect(run).rejects.toThrow('has taken the lock')
  expect(company.config).toMatchObject({ processing: true, fusionLock })
})
