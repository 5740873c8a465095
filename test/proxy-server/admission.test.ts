import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request as httpsRequest } from 'node:https'
import { connect } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { AllowList } from '../../proxy-server/allow-list'
import { readServerSettings } from '../../proxy-server/settings'
import { LIST, PASSWORD, TEST, scriptedServer, servedCompany } from '../support/proxy'
import { temporaryFolder } from '../support/workspace'

/** Gives all that the server says before it closes the connection. */
function sendRaw(url, request) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1')
  socket.write(request)
  return text(socket)
}

test('a wrong or missing password gets 401, and no work is done', async () => {
  const { company, logged, post, bodyOf } = await servedCompany()
  company.calls.length = 0

  for (const proxyPassword of ['wrong', '', undefined, [PASSWORD], `${PASSWORD} `]) {
    const reply = await post(bodyOf(LIST, { proxyPassword, proxyEnabled: false }))
    expect([reply.status, await reply.text()]).toEqual([401, expect.stringContaining('PROXY_PASSWORD')])
  }
  expect((await post('{}')).status).toBe(401)
  expect(company.calls).toEqual([])
  expect(JSON.stringify(logged)).not.toContain(PASSWORD)
})

test('a malformed request gets 400, and is not quoted', async () => {
  const { post, bodyOf } = await servedCompany()

  for (const body of ['', '[]', bodyOf(TEST).slice(0, -1), bodyOf('constructor'), bodyOf(undefined)]) {
    const reply = await post(body)
    expect([reply.status, await reply.text()]).toEqual([400, expect.not.stringContaining(PASSWORD)])
  }
})

test('an oversized request gets 413, whether or not it declares its length', async () => {
  const { url, post, bodyOf } = await servedCompany({ PROXY_MAX_BODY_MB: '1' })
  const body = bodyOf(TEST, { notes: 'x'.repeat(1_100_000) })

  expect((await post(new Blob([body]).stream(), { duplex: 'half' })).status).toBe(413)
  expect(
    await sendRaw(url, 'POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: 9999999\r\n\r\n'),
  ).toMatch(/^HTTP\/1.1 413[^]*PROXY_MAX_BODY_MB/)
})

test('slow headers and a slow body get 408, and take no slot meanwhile', async () => {
  const { url, forward } = await servedCompany({ PROXY_UPLOAD_SECONDS: '1', PROXY_MAX_COMMANDS: '1' })
  const slow = [
    sendRaw(url, 'POST / HTTP/1.1\r\nHost: a\r\n'),
    sendRaw(url, 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\n{"type"'),
  ]

  expect(await forward(TEST)).toEqual([{}])
  for (const reply of slow) expect(await reply).toMatch(/^HTTP\/1.1 408/)
})

test('HTTP/1.0, which cannot show a cut, is refused with the fix, except for a health check', async () => {
  const { url, bodyOf } = await servedCompany()
  const body = bodyOf(LIST)

  expect(await sendRaw(url, 'GET /healthz HTTP/1.0\r\n\r\n')).toMatch(/^HTTP\/1.1 200/)
  expect(await sendRaw(url, `POST / HTTP/1.0\r\nContent-Length: ${body.length}\r\n\r\n${body}`)).toMatch(
    /^HTTP\/1.1 426[^]*proxy_http_version/,
  )
})

test('a baseurl outside the allow-list gets 403, and is never called', async () => {
  const outsider = await scriptedServer()
  const { forward, logged } = await servedCompany({ PROXY_ALLOWED_HOSTS: 'acme.example, 127.0.0.1' })
  const baseurl = outsider.url.replace('127.0.0.1', 'localhost')

  await expect(forward(TEST, { baseurl })).rejects.toThrow(/403.*localhost.*PROXY_ALLOWED_HOSTS/)
  expect(outsider.requests).toEqual([])
  expect(await forward(TEST)).toEqual([{}])
  expect(logged.filter(({ msg }) => msg.includes('is not set'))).toEqual([])
})

test('without an allow-list, the server warns as it starts', async () => {
  expect((await servedCompany()).logged).toContainEqual(
    expect.objectContaining({ level: 'warn', msg: expect.stringContaining('PROXY_ALLOWED_HOSTS') }),
  )
})

test.each([
  ['https://ACME.example/v3', true],
  ['https://acme.example:8443', true],
  ['https://fixed.example', true],
  ['https://fixed.example:8443', false],
  ['https://acme.example.other.example', false],
  ['https://notacme.example', false],
  ['https://acme.example@other.example', false],
  ['https://other.example\\@acme.example', false],
  ['ftp://acme.example', false],
  [['https://acme.example'], false],
])('the allow-list judges %s as %s', (baseurl, isAllowed) => {
  expect(new AllowList('Acme.example,fixed.example:443').allows(baseurl)).toBe(isAllowed)
})

test('every bad setting is named at once', () => {
  const environment = {
    PROXY_PASSWORD: ' ',
    PROXY_ALLOWED_HOSTS: 'https://acme.example',
    PROXY_TLS_CERT: 'cert.pem',
    PROXY_MAX_COMMANDS: '0',
  }

  expect(() => readServerSettings(environment)).toThrow(new RegExp(Object.keys(environment).join('[^]*')))
  expect(() => readServerSettings({ PROXY_PASSWORD: PASSWORD, PROXY_ALLOWED_HOSTS: '' })).toThrow(
    'host names',
  )
})

test('with a certificate the server speaks TLS, and the client refuses one that it cannot trust', async () => {
  const folder = temporaryFolder()
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')]
  const flags = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1'
  execFileSync('openssl', [...flags.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' })
  const { url, bodyOf, forward } = await servedCompany({ PROXY_TLS_CERT: cert, PROXY_TLS_KEY: key })

  const trusting = httpsRequest(url, { method: 'POST', ca: readFileSync(cert) }).end(bodyOf(TEST))
  const [reply] = await once(trusting, 'response')
  expect(JSON.parse(await text(reply))).toEqual({ data: {}, type: 'output' })

  await expect(forward(TEST)).rejects.toThrow(/self.signed certificate/)
  await expect(forward(TEST, { proxyUrl: url.replace('https', 'http') })).rejects.toThrow('gave no answer')
  expect(() =>
    readServerSettings({ PROXY_PASSWORD: PASSWORD, PROXY_TLS_CERT: key, PROXY_TLS_KEY: cert }),
  ).toThrow('PEM certificate and its key')
})
