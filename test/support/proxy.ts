// Both ends of proxy mode, on loopback.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { resolve } from 'node:path'
import { text } from 'node:stream/consumers'
import { onTestFinished, vi } from 'vitest'
import { startProxyServer } from '../../proxy-server/server'
import { readServerSettings } from '../../proxy-server/settings'
import { companyWith, named } from './company'

export const PASSWORD = 'open-sesame-42'
export const LIST = 'std:account:list'
export const TEST = 'std:test-connection'
export const STAFF = { sources: { HR: { h1: named('Mara Jensen'), h2: named('Zoë Okoro') } } }

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 })

/** `answer(response, request)` may be replaced. Each of `requests` has `url`, `headers` and `body`. */
export async function scriptedServer(answer = (response, _request) => response.end()) {
  const scripted = { answer, requests: [], url: '' }
  const server = createServer((incoming, response) => {
    void text(incoming).then(
      (body) => {
        const request = { url: incoming.url, headers: incoming.headers, body }
        scripted.requests.push(request)
        scripted.answer(response, request)
      },
      () => {},
    )
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())

  scripted.url = `http://127.0.0.1:${server.address().port}/`
  return scripted
}

export const proxySettings = (proxyUrl) => ({ proxyEnabled: true, proxyUrl, proxyPassword: PASSWORD })

/** Runs a command as the connector in ISC does, with these settings on top of the company's. */
export function runDeployed(company, type, settings, { input = {}, updates = {}, ...request } = {}) {
  return company.command(type, input, {
    config: { ...company.config, ...company.sandbox.connection, ...settings },
    deployment: { role: 'connector', updates },
    ...request,
  })
}

/** Our server in this process, with a real process for each command, and a company for it to work on. */
export async function servedCompany(environment = {}, setup = STAFF) {
  const company = await companyWith(setup)
  const logged = []
  const server = await startProxyServer({
    host: '127.0.0.1',
    port: 0,
    settings: readServerSettings({ PROXY_PASSWORD: PASSWORD, PROXY_DRAIN_SECONDS: '0', ...environment }),
    commandScript: resolve('dist/proxy-command.js'),
    logStream: { write: (line) => logged.push(JSON.parse(line)) },
  })

  let closing
  const close = () => (closing ??= server.close())
  onTestFinished(close)

  const bodyOf = (type, settings = {}) =>
    JSON.stringify({
      type,
      input: {},
      config: { ...company.config, ...company.sandbox.connection, ...proxySettings(server.url), ...settings },
    })

  return {
    company,
    logged,
    close,
    bodyOf,
    url: server.url,
    get: (path) => fetch(server.url + path),
    post: (body, options = {}) => fetch(server.url, { method: 'POST', body, ...options }),
    forward: (type, settings = {}, request = {}) =>
      runDeployed(company, type, { ...proxySettings(server.url), ...settings }, request),
  }
}

/** Keeps aggregations waiting for their accounts, with the lock taken, until `release`. */
export function holdAccounts(company) {
  const hold = { release: () => {}, isReached: false }
  const released = new Promise((settle) => (hold.release = settle))
  onTestFinished(() => hold.release())

  company.faults.push(async ({ method, path }) => {
    if (method !== 'GET' || path !== '/accounts') return
    hold.isReached = true
    await released
  })
  return { release: () => hold.release(), reached: () => vi.waitUntil(() => hold.isReached, 20_000) }
}
