import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { companyWith } from '../support/company'
import { warningsOf } from '../support/mail'
import { LIST, PASSWORD, TEST, proxySettings, runDeployed, scriptedServer } from '../support/proxy'
import { temporaryFolder, workInTemporaryFolder } from '../support/workspace'

/** Both sets of keys are stored, and each names a server of its own. */
async function withBothKeys() {
  const company = await companyWith()
  const [old, target] = [await scriptedServer(), await scriptedServer()]
  const stored = {
    ...proxySettings(old.url),
    proxyPassword: 'an-older-password',
    externalLoggingUrl: old.url,
    externalProcessingEnabled: true,
    externalProxyEnabled: true,
    externalTargetUrl: target.url,
    externalTargetPassword: PASSWORD,
  }
  const run = (type, settings = {}, request = {}) =>
    runDeployed(company, type, { ...stored, ...settings }, request)
  return { company, old, target, run }
}

const onServer = (logFile?) => ({ deployment: { role: 'server', password: PASSWORD, logFile } })

test('the command goes to externalTargetUrl, and the client posts no log', async () => {
  const { old, target, run } = await withBothKeys()
  await run(LIST, { externalLoggingEnabled: true, externalLoggingLevel: 'debug' })

  expect(old.requests).toEqual([])
  expect(target.requests.map(({ body }) => JSON.parse(body).type)).toEqual([LIST])
})

test('with the proxy off, the log goes there, and the old keys that disagree are named', async () => {
  const { company, old, target, run } = await withBothKeys()
  await run(LIST, { externalProxyEnabled: false, externalLoggingEnabled: true })

  expect(old.requests).toEqual([])
  expect(target.requests.map(({ body }) => body).join()).toContain('Sent 1 account')
  expect(warningsOf(company)).toMatch(/proxyEnabled: .*externalProxyEnabled wins[^]*externalTargetUrl wins/)
})

test('externalProcessingEnabled: false turns off the proxy and the log', async () => {
  const { old, target, run } = await withBothKeys()

  expect(await run(TEST, { externalProcessingEnabled: false, externalLoggingEnabled: true })).toEqual([{}])
  expect([old.requests, target.requests]).toEqual([[], []])
})

test.each([
  [{ externalTargetUrl: '' }, /externalTargetUrl: .*is required/],
  [{ externalTargetUrl: 'nonsense' }, /externalTargetUrl: .*must be a URL/],
  [{ externalTargetPassword: '' }, /externalTargetPassword: .*is required/],
])('%j is refused, and no old key stands in', async (settings, message) => {
  const { old, target, run } = await withBothKeys()

  await expect(run(TEST, settings)).rejects.toThrow(message)
  expect([old.requests, target.requests]).toEqual([[], []])
})

test('a server checks externalTargetPassword alone', async () => {
  const { run } = await withBothKeys()
  const swapped = { externalTargetPassword: 'wrong', proxyPassword: PASSWORD }

  expect(await run(TEST, {}, onServer())).toEqual([{}])
  await expect(run(TEST, swapped, onServer())).rejects.toThrow(/mismatch.*externalTargetPassword/)
})

test('a server appends the log to LOG_FILE, with no secret in it', async () => {
  const { target, run } = await withBothKeys()
  const logFile = join(temporaryFolder(), 'deep', 'fusion.log')
  const logging = { externalLoggingEnabled: true }
  await run(LIST, logging, onServer(logFile))
  await expect(run(LIST, { ...logging, sources: [{ name: PASSWORD }] }, onServer(logFile))).rejects.toThrow(
    '[hidden]',
  )

  expect(readFileSync(logFile, 'utf8')).toMatch(/\[INFO\] .*Sent 1 account[^]*\[ERROR\] .*\[hidden\]/)
  expect(readFileSync(logFile, 'utf8')).not.toContain(PASSWORD)
  expect(target.requests).toEqual([])
})

test('without LOG_FILE it has a file for each tenant and day', async () => {
  const { run } = await withBothKeys()
  workInTemporaryFolder()
  await run(LIST, { externalLoggingEnabled: true }, onServer())

  expect(readdirSync('logs/127_0_0_1')).toEqual([expect.stringMatching(/^fusion-\d{8}\.log$/)])
})

test('a file that cannot be written costs the command one warning', async () => {
  const { company, run } = await withBothKeys()

  expect(await run(LIST, { externalLoggingEnabled: true }, onServer(temporaryFolder()))).toHaveLength(1)
  expect(company.logged.at(-1)).toMatch(/^warn: .*did not reach/)
})
