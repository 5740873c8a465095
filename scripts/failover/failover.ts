// Shows that proxy servers hold no state: one of two dies behind a real nginx, and the other carries on.
import { expect, test } from 'vitest'
import { storeAggregation } from '../../src/sandbox/ingest'
import { companyWith, named } from '../../test/support/company'
import { startServer } from '../../test/support/processes'
import { LIST, PASSWORD, proxySettings, runDeployed } from '../../test/support/proxy'
import { CLI } from '../../test/support/workspace'
import { startNginx } from './nginx'

const KNOWN = 600
const NEWCOMERS = 200
/** The listing must not fit in the buffers on its way, or the server would finish before it is killed. */
const NOTES = 'x'.repeat(50_000)
const STALE_MS = 6 * 60_000

const staff = (size) =>
  Object.fromEntries(Array.from({ length: size }, (_, at) => [`h${at}`, named(`A${at} B`, { notes: NOTES })]))

async function startInstance() {
  const { child, match } = await startServer([CLI, 'serve', '--port', '0', '--json'], /^\{.*/, {
    env: { PROXY_PASSWORD: PASSWORD, PROXY_ALLOWED_HOSTS: '127.0.0.1' },
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const { url } = JSON.parse(match[0])

  return {
    url,
    isBusy: async () => (await (await fetch(`${url}/metrics`)).text()).includes('commands_running 1'),
    // The whole group, as when the machine dies. A command that outlived its server would free the lock.
    kill: () => process.kill(-Number(child.pid), 'SIGKILL'),
  }
}

test('a run fails with its server, and the other takes over its stale lock and loses nothing', async () => {
  const company = await companyWith({ sources: { HR: staff(KNOWN) }, config: { includeIdentities: false } })
  const [first, second] = await Promise.all([startInstance(), startInstance()])
  const settings = proxySettings(await startNginx([first.url, second.url]))
  const aggregate = (request = {}) => runDeployed(company, LIST, settings, request)
  const identifiers = () => company.people.map(({ attributes }) => [attributes.id, attributes.name])

  storeAggregation(company.tenant, await aggregate())
  const before = identifiers()
  expect(before).toHaveLength(KNOWN)

  company.sources.HR = staff(KNOWN + NEWCOMERS)
  company.feed()
  let received = 0
  async function killAtFirstAccount() {
    if (received++ === 0) ((await first.isBusy()) ? first : second).kill()
  }
  await expect(aggregate({ send: killAtFirstAccount })).rejects.toThrow(/broke off|cut off/)
  expect(received).toBeGreaterThan(0)
  expect(received).toBeLessThan(KNOWN)

  await expect(aggregate()).rejects.toThrow('in progress')
  company.config.fusionLock.heartbeat = new Date(Date.now() - STALE_MS).toISOString()
  storeAggregation(company.tenant, await aggregate())
  const after = identifiers()
  const accounts = company.people.flatMap(({ attributes }) => attributes.accounts)

  expect(after).toEqual(expect.arrayContaining(before))
  expect(after).toHaveLength(KNOWN + NEWCOMERS)
  expect(new Set(after.flat()).size).toBe(2 * after.length)
  expect([accounts.length, new Set(accounts).size]).toEqual([after.length, after.length])
  expect(company.config.processing).toBe(false)
})
