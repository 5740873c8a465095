import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readConfig } from '../../src/config/read-config'
import { travelsInClear } from '../../src/config/remote-checks'
import { Secrets } from '../../src/model/secrets'
import { ReplyParser } from '../../src/proxy/reply-parser'
import { END_LINE, END_PROMISE_HEADER, KEEP_ALIVE_LINE, outputLine } from '../../src/proxy/wire'
import { companyWith } from '../support/company'
import { LIST, PASSWORD, TEST, proxySettings, runDeployed, scriptedServer } from '../support/proxy'

const A = { identity: 'a', attributes: { name: 'Zoë' } }
const B = { identity: 'b', type: 'status' }
const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join('')

/** `answer` is the reply's text, or a function that writes it. */
async function clientFacing(answer) {
  const company = await companyWith()
  const server = await scriptedServer(
    typeof answer === 'string' ? (response) => response.end(answer) : answer,
  )
  company.calls.length = 0

  const run = (settings = {}, request = {}, type = LIST) =>
    runDeployed(company, type, { ...proxySettings(server.url), ...settings }, request)
  return { company, server, run }
}

test('a command is forwarded by its own name, with its input and the config as stored', async () => {
  const { company, server, run } = await clientFacing('')
  await run({ theirOwnKey: [1], processingWait: 30 }, { input: { includeMatched: true } }, 'custom:dryrun')

  expect(JSON.parse(server.requests[0].body)).toMatchObject({
    type: 'custom:dryrun',
    input: { includeMatched: true },
    config: { theirOwnKey: [1], processingWait: 30, proxyPassword: PASSWORD, isProxy: true },
  })
  expect(company.calls).toEqual([])
})

test.each([
  ['forwarded already', { isProxy: true }, {}],
  ['without a URL', { proxyUrl: '' }, {}],
  ['switched off, with a stale URL', { proxyEnabled: false, proxyUrl: 'nonsense' }, {}],
  ['on a server', {}, { deployment: { role: 'server', password: PASSWORD } }],
  ['in a workspace', {}, { deployment: undefined }],
])('a command that is %s runs where it is', async (_case, settings, request) => {
  const { server, run } = await clientFacing('')

  expect(await run(settings, request, TEST)).toEqual([{}])
  expect(server.requests).toEqual([])
})

test.each([
  ['envelopes', KEEP_ALIVE_LINE + outputLine(A) + outputLine(B), [A, B]],
  ['an empty output', KEEP_ALIVE_LINE + outputLine({}), [{}]],
  ['an output with data of its own', outputLine({ data: 1 }), [{ data: 1 }]],
  ['nested data', lines({ data: { data: A } }, { data: [B] }), [A, B]],
  ['bare objects among filler', `${lines(A, null, {})}\r\n${JSON.stringify(B)}`, [A, B]],
  ['an array on many lines', JSON.stringify({ data: [A, {}, B] }, null, 2), [A, B]],
  ['a lone {}', '{}', [{}]],
  ['an empty array', '[]', []],
])('%s are understood', async (_case, body, outputs) => {
  expect(await (await clientFacing(body)).run()).toEqual(outputs)
})

test('where the text is split makes no difference', () => {
  const text = lines(A, B, [A]) + JSON.stringify(B)

  fc.assert(
    fc.property(fc.array(fc.nat(text.length)), (cuts) => {
      const parser = new ReplyParser(new Secrets(), () => false)
      const starts = [0, ...cuts.toSorted((a, b) => a - b)]
      const values = starts.flatMap((start, at) => [...parser.take(text.slice(start, starts[at + 1]))])
      expect([...values, parser.finish()]).toEqual([A, B, [A], B])
    }),
    { seed: 1 },
  )
})

test('state, config and keep-alives are passed on as what they are', async () => {
  const { run } = await clientFacing(
    KEEP_ALIVE_LINE + lines({ type: 'state', data: { at: 7 } }, { type: 'config', data: [{ op: 'add' }] }),
  )
  const told = []
  const updates = { saveState: (state) => told.push(state), patchConfig: (patches) => told.push(patches) }

  expect(await run({}, { updates, keepAlive: () => told.push('alive') })).toEqual([])
  expect(told).toEqual(['alive', { at: 7 }, [{ op: 'add' }]])
})

const promisingEnd = (body) => (response) => response.setHeader(END_PROMISE_HEADER, 'true').end(body)

test.each([
  ['a broken connection', (response) => response.write(lines(A), () => response.destroy()), /broke off/],
  ['a partial last line', lines(A, B).slice(0, -5), /cut off/],
  ['an array that never closes', JSON.stringify([A, B], null, 2).slice(0, -1), /cut off/],
  ['a missing end marker', promisingEnd(outputLine(A)), /cut off after 1 result/],
  ["a gateway's page", '<html>Sign in</html>\n', /not JSON.*Sign in/],
  ['a number', '7\n', /number where an object belongs/],
  ['an unknown envelope', lines({ type: 'removal', data: A }), /unknown type "removal"/],
  [
    'a redirect',
    (response) => response.writeHead(307, { Location: '/moved' }).end(),
    /redirect is never followed/,
  ],
  ['an error status', (response) => response.writeHead(503).end(), /HTTP 503: Service Unavailable/],
  ['no answer', (response) => response.destroy(), /gave no answer/],
])('%s fails the command, which is not sent again', async (_case, answer, message) => {
  const { server, run } = await clientFacing(answer)

  await expect(run()).rejects.toThrow(message)
  expect(server.requests).toHaveLength(1)
})

test('a reply that ends as promised succeeds', async () => {
  expect(await (await clientFacing(promisingEnd(outputLine(A) + END_LINE))).run()).toEqual([A])
})

test("a server's error keeps its type and message, and loses its stack", async () => {
  const dump =
    'notFound error: \n + ConnectorError: No such account.\n    at read (/srv/index.js:1:2) { type: 1 }'
  const { server, run } = await clientFacing(lines(A) + dump)
  await expect(run()).rejects.toMatchObject({
    code: 'not-found',
    message: 'Could not aggregate. No such account.',
  })

  server.answer = (response) => response.writeHead(500).end(dump)
  await expect(run()).rejects.toMatchObject({
    code: 'not-found',
    message: expect.stringMatching(/500: No such account.$/),
  })
})

test('the reason for a break reaches a client that is slow to read it', async () => {
  const { run } = await clientFacing((response) => {
    response.write(lines(A))
    setTimeout(() => response.write('generic error: The disk is full.\n', () => response.destroy()), 20)
  })

  await expect(run({}, { send: () => sleep(200) })).rejects.toThrow('The disk is full.')
})

test('no error shows the config, a secret, a part of one, or the credentials in a URL', async () => {
  const { company, server, run } = await clientFacing((response, { body }) =>
    response.writeHead(500).end(body),
  )
  const { clientSecret } = company.sandbox.connection
  const failure = (settings) => run(settings).catch((error) => error.message + company.logged.join())

  expect(await failure()).not.toContain('baseurl')

  server.answer = (response) => response.end(`${'x'.repeat(85)}${clientSecret}\n`)
  expect(await failure()).not.toContain(clientSecret.slice(0, 8))

  server.answer = (response) => response.destroy()
  expect(await failure({ proxyUrl: `${server.url.replace('//', '//me:pw1@')}?key=pw2` })).not.toMatch(/pw\d/)
  expect(await failure({ proxyUrl: 'ftp://me:pw1@127.0.0.1/' })).toMatch(/"Proxy URL" must be a URL[^@]*$/)
})

test("the timeout measures the server's silence, and not the time that ISC takes to read", async () => {
  const { server, run } = await clientFacing((response) => response.write(lines(A)))
  await expect(run({ proxyRequestTimeoutMs: 100 })).rejects.toThrow(/silent for 100 ms/)

  server.answer = (response) => response.end(lines(A))
  await expect(run({ proxyRequestTimeoutMs: 500 }, { send: () => sleep(700) })).resolves.toEqual([])
})

test('while ISC does not read, neither does the client', async () => {
  const line = outputLine({ filler: 'x'.repeat(100_000) })
  let written = 0
  const { run } = await clientFacing((response) => {
    const more = () => ++written < 2000 && response.write(line, more)
    more()
  })

  const giveUp = () => sleep(500).then(() => Promise.reject(new Error('ISC gave up.')))
  await expect(run({}, { send: giveUp })).rejects.toThrow('ISC gave up.')
  expect(written).toBeLessThan(500)
})

test('only plain HTTP beyond loopback counts as unencrypted', () => {
  const urls = [
    'http://a.example',
    'http://127.0.0.1.example',
    'https://a.example',
    'http://localhost',
    'http://[::1]',
  ]

  expect(urls.map((url) => travelsInClear(new URL(url)))).toEqual([true, true, false, false, false])
})

test("an older client's processingWait is read as milliseconds", () => {
  const base = { baseurl: 'https://a.example', clientId: 'i', clientSecret: 's', spConnectorInstanceId: 'f' }
  const waitOf = (settings) => readConfig({ ...base, ...settings }).processingWait

  expect(waitOf({ isProxy: true, processingWait: 30_000 })).toBe(30)
  expect(waitOf({ isProxy: true, processingWait: 30 })).toBe(30)
  expect(waitOf({ processingWait: 30_000 })).toBe(120)
})
