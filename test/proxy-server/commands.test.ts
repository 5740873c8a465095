import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { companyWith, named } from '../support/company'
import { startServer } from '../support/processes'
import {
  LIST,
  PASSWORD,
  STAFF,
  TEST,
  eventually,
  holdAccounts,
  proxySettings,
  runDeployed,
  servedCompany,
} from '../support/proxy'
import { CLI } from '../support/workspace'

const linesOf = async (reply) =>
  (await reply.text())
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))

/** Each person gets a value of 50,000 characters. */
function bulkyStaff(size) {
  const notes = 'x'.repeat(50_000)
  const rows = Array.from({ length: size }, (_, at) => [`h${at}`, named(`A${at} B`, { notes })])
  return { sources: { HR: Object.fromEntries(rows) } }
}

async function serveFromCli() {
  const company = await companyWith(STAFF)
  const { child, match } = await startServer([CLI, 'serve', '--port', '0', '--json'], /^\{.*/, {
    env: { PROXY_PASSWORD: PASSWORD },
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const { url } = JSON.parse(match[0])
  return { company, child, url, aggregate: () => runDeployed(company, LIST, proxySettings(url)) }
}

test('a forwarded aggregation gives what a direct one gives, and is logged and counted', async () => {
  const { company, forward, get, logged } = await servedCompany()
  await company.aggregate()

  expect(await forward(LIST)).toEqual(await company.command(LIST))

  const requestId = /as request ([\w-]+)/.exec(company.logged.join())[1]
  await eventually(() =>
    expect(logged.filter((line) => line.requestId === requestId)).toMatchObject([
      { msg: 'Started.', command: LIST },
      { msg: expect.stringMatching(/^\[accountList\] Sent/) },
      { msg: 'Finished.', outcome: 'succeeded' },
    ]),
  )
  const metrics = await (await get('/metrics')).text()
  expect(metrics).toContain(`fusion_proxy_commands_total{command="${LIST}",outcome="succeeded"} 1`)
  for (const line of [
    /last_success_timestamp_seconds\{source="fusion"\} \d{10}/,
    /open_reviews\{source="fusion"\} \d/,
    /build_info\{version="\d/,
  ])
    expect(metrics).toMatch(line)
})

test('an older client never sees a lone keep-alive, nor anything beside the reply to a connection test', async () => {
  const { post, bodyOf } = await servedCompany({}, { config: { includeIdentities: false } })

  expect((await linesOf(await post(bodyOf(LIST)))).map(({ type }) => type)).toEqual([
    'keepAlive',
    'keepAlive',
  ])
  expect(await linesOf(await post(bodyOf(TEST, { processingWait: 0.001 })))).toEqual([
    { data: {}, type: 'output' },
  ])
})

test('a failure breaks the connection, and our client gives its type and cause', async () => {
  const { post, bodyOf, forward } = await servedCompany()

  await expect((await post(bodyOf(LIST, { sources: [{ name: 'Gone' }] }))).text()).rejects.toThrow(
    'terminated',
  )
  await expect(forward('std:account:read', {}, { input: { identity: 'nobody' } })).rejects.toMatchObject({
    code: 'not-found',
    message: expect.stringMatching(/^Could not read the account "nobody"\. (?!Could not)/),
  })
})

test('a waiting aggregation sends keep-alives and fills the cap, while health checks still pass', async () => {
  const { company, forward, post, bodyOf, get } = await servedCompany({ PROXY_MAX_COMMANDS: '1' })
  const hold = holdAccounts(company)
  let keepAlives = 0
  const aggregation = forward(LIST, { proxyRequestTimeoutMs: 4500 }, { keepAlive: () => keepAlives++ })
  await hold.reached()

  const refused = await post(bodyOf(TEST))
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '30'])
  expect(await refused.text()).toContain('PROXY_MAX_COMMANDS')
  expect((await get('/healthz')).status).toBe(200)
  expect(await (await get('/metrics')).text()).toContain('fusion_proxy_commands_running 1')

  await eventually(() => expect(keepAlives).toBeGreaterThan(0))
  hold.release()
  expect(await aggregation).toHaveLength(3)
  expect(await forward(TEST)).toEqual([{}])
})

test('a client that hangs up stops its command and frees the lock', async () => {
  const { company, forward, logged } = await servedCompany()
  const hold = holdAccounts(company)
  const client = new AbortController()
  const aggregation = forward(LIST, {}, { signal: client.signal })
  await hold.reached()
  expect(company.config.processing).toBe(true)

  client.abort(new Error('Cancelled in ISC.'))
  await expect(aggregation).rejects.toThrow('Cancelled in ISC.')
  await eventually(() =>
    expect(logged.at(-1)).toMatchObject({ outcome: 'stopped', msg: 'The client hung up.' }),
  )
  expect(company.config.processing).toBe(false)
})

test('a client that stops reading holds its command back, and in the end loses it', async () => {
  const { company, url, bodyOf, logged } = await servedCompany({ PROXY_STALL_SECONDS: '1' }, bulkyStaff(500))
  const client = request(url, { method: 'POST' }).on('error', () => {})
  onTestFinished(() => client.destroy())
  await once(client.end(bodyOf(LIST, { processingWait: 0.1 })), 'response')

  await eventually(() => expect(logged.at(-1).msg).toContain('the client stopped reading'))
  expect(logged.filter(({ msg }) => msg.includes('Sent'))).toEqual([])
  // On a busy machine, the second can pass before the command has taken the lock at all.
  expect(company.config.processing).toBeFalsy()
})

test('a command that runs out of memory fails alone', async () => {
  const { forward, logged } = await servedCompany({ PROXY_COMMAND_MEMORY_MB: '32' }, bulkyStaff(800))

  await expect(forward(LIST)).rejects.toThrow(/ran out of memory.*PROXY_COMMAND_MEMORY_MB/)
  expect(await forward(TEST)).toEqual([{}])
  expect(logged).toContainEqual(expect.objectContaining({ outcome: 'crashed' }))
})

test('on SIGTERM to its whole group, the server takes no more commands, finishes those it has, and exits', async () => {
  const { company, child, url, aggregate } = await serveFromCli()
  const hold = holdAccounts(company)
  const aggregation = aggregate()
  await hold.reached()

  const exit = once(child, 'exit')
  process.kill(-Number(child.pid), 'SIGTERM')
  await eventually(async () => expect((await fetch(`${url}/readyz`)).status).toBe(503))
  expect((await fetch(`${url}/healthz`)).status).toBe(200)
  await expect(aggregate()).rejects.toThrow(/503.*shutting down/)

  hold.release()
  expect(await aggregation).toHaveLength(3)
  expect(await exit).toEqual([0, null])
})

test('a command that outlasts the drain is stopped, and frees the lock', async () => {
  const { company, forward, close } = await servedCompany()
  const hold = holdAccounts(company)
  const failure = forward(LIST).catch((error) => error.message)
  await hold.reached()

  await close()
  expect(await failure).toContain('was shut down before the command had finished')
  expect(company.config.processing).toBe(false)
})

test('a command whose server is killed frees the lock', async () => {
  const { company, child, aggregate } = await serveFromCli()
  const hold = holdAccounts(company)
  const aggregation = aggregate()
  await hold.reached()

  child.kill('SIGKILL')
  await expect(aggregation).rejects.toThrow('broke off')
  await eventually(() => expect(company.config.processing).toBe(false))
})

test("none of the server is in the connector's bundle", () => {
  const ofTheServer = /PROXY_MAX_COMMANDS|fusion_proxy_commands_total|hono \d/
  expect(readFileSync('dist/cli.js', 'utf8')).toMatch(ofTheServer)
  expect(ofTheServer.test(readFileSync('dist/index.js', 'utf8'))).toBe(false)
})
