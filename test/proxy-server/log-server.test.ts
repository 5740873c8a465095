import { mkdirSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { startLogServer } from '../../proxy-server/log-server/server'
import { companyWith } from '../support/company'
import { startServer } from '../support/processes'
import { LIST, STAFF, runDeployed } from '../support/proxy'
import { CLI, temporaryFolder } from '../support/workspace'

async function logServer(token?) {
  const logFile = join(temporaryFolder(), 'new', 'folder', 'log.txt')
  const printed = []
  const print = (line) => printed.push(line)
  const server = await startLogServer({ host: '127.0.0.1', port: 0, logFile, token, usesColour: true, print })
  onTestFinished(() => server.close())

  const post = (path, body, type = 'text/plain') =>
    fetch(server.url + path, { method: 'POST', body, headers: { 'Content-Type': type } })
  return { url: server.url, logFile, printed, post, written: () => readFileSync(logFile, 'utf8') }
}

test.each([
  ['text/plain', '  one\r\n\r\ntwo \n', 'one two'],
  ['text/plain', 'a\u001b[2Jb\u001b]0;title\u0007c\u0008d', 'abc d'],
  ['text/plain', '', 'POST /logs (empty body)'],
  ['application/json', '{"message":"first","msg":"second"}', 'first'],
  ['application/json', '{"msg":"a\\nb"}', 'a b'],
  ['application/json', '{ "level": 3 }', '{"level":3}'],
  ['application/json', '{broken', '{broken'],
])('a %s body of %j becomes one line', async (type, body, line) => {
  const { post, written } = await logServer()

  expect(await (await post('/logs', body, type)).json()).toEqual({ success: true })
  expect(written()).toBe(`${line}\n`)
})

test('a line is shown in the colour of its level, counted, and kept from other users', async () => {
  const { url, post, printed, logFile } = await logServer()
  await post('/', '10:00:00 [ERROR] [accountList] Oh')

  expect(printed).toEqual(['\u001b[31m10:00:00 [ERROR] [accountList] Oh\u001b[0m'])
  expect(await (await fetch(url)).json()).toMatchObject({ status: 'ok', logFile, requests: 1 })
  expect(statSync(logFile).mode & 0o077).toBe(0)
})

test('with a token, nothing is taken or told without it, and it is never written', async () => {
  const { url, post, written } = await logServer('tok-123')

  for (const path of ['/', '/?token=', '/?token=tok-12']) expect((await post(path, 'No')).status).toBe(401)
  expect((await fetch(url)).status).toBe(401)
  await post('/?token=tok-123', '')
  expect(written()).toBe('POST / (empty body)\n')
})

test('an oversized body gets 413, and a failed write 500', async () => {
  const { post, logFile } = await logServer()
  expect((await post('/', 'x'.repeat(10 * 1024 * 1024 + 1))).status).toBe(413)

  rmSync(logFile)
  mkdirSync(logFile)
  const reply = await post('/', 'Hello')
  expect([reply.status, await reply.json()]).toEqual([
    500,
    { success: false, error: expect.stringContaining('EISDIR') },
  ])
})

test("`fusion log-server` listens on loopback, and keeps a connector's log in a dated file", async () => {
  const cwd = temporaryFolder()
  const env = { PORT: '0', LOG_TOKEN: 'tok-123' }
  const { match } = await startServer([CLI, 'log-server', '--dated'], /http:\/\/127\.0\.0\.1:\d+/, {
    cwd,
    env,
  })

  const externalLoggingUrl = `${match[0]}/?token=tok-123`
  await runDeployed(await companyWith(STAFF), LIST, { externalLoggingEnabled: true, externalLoggingUrl })

  const [name] = readdirSync(join(cwd, 'logs'))
  expect(name).toMatch(/^remote-logs-\d{8}\.log$/)
  expect(readFileSync(join(cwd, 'logs', name), 'utf8')).toContain('[accountList] Sent 3 accounts')
})
