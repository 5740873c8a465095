import { expect, test } from 'vitest'
import { ExternalLog } from '../../src/proxy/external-log'
import { companyWith } from '../support/company'
import { LIST, STAFF, TEST, runDeployed, scriptedServer } from '../support/proxy'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

async function loggingCompany(answer?) {
  const company = await companyWith(STAFF)
  const receiver = await scriptedServer(answer)
  const run = (type, settings = {}) =>
    runDeployed(company, type, {
      externalLoggingEnabled: true,
      externalLoggingUrl: receiver.url,
      ...settings,
    })
  return { company, run, posted: () => receiver.requests.map(({ body }) => body) }
}

test("messages from the chosen level up have arrived when the command ends, whatever the host's level", async () => {
  const { company, run, posted } = await loggingCompany()

  await run(LIST, { logLevel: 'error' })
  expect(posted()).toContainEqual(
    expect.stringMatching(/^\d\d:\d\d:\d\d \[INFO\] {2}\[accountList\] Sent \d accounts/),
  )
  expect(posted().join()).not.toContain('[DEBUG]')
  expect(company.logged).toEqual([])

  await run(LIST, { externalLoggingLevel: 'debug' })
  expect(posted().join()).toContain('[DEBUG] [accountList] GET')
})

test('a failure is posted as one line, with no secret or control character', async () => {
  const { company, run, posted } = await loggingCompany()
  const name = `Gone\n\u001b[2J${company.sandbox.connection.clientSecret}`

  await expect(run(LIST, { sources: [{ name }] })).rejects.toThrow('Gone')
  expect(posted()).toEqual([expect.stringMatching(/^\S+ \[ERROR\] \P{Cc}*Gone \[2J\[hidden\]\P{Cc}*$/u)])
})

test('a receiver that fails costs the command one warning', async () => {
  const { company, run } = await loggingCompany((response) => response.destroy())

  expect(await run(TEST, { externalLoggingLevel: 'debug' })).toEqual([{}])
  expect(company.logged.at(-1)).toMatch(/^warn: \[testConnection\] \d+ messages? did not reach/)
})

test('a receiver that hangs is given up on', async () => {
  const log = new ExternalLog(new URL((await scriptedServer(() => {})).url), 'info', 100)
  for (let count = 0; count < 50; count++) log.write('info', 'Hello')

  expect(await log.close()).toBe(50)
})

test('a flood is cut short, and leaves room for an error', async () => {
  const receiver = await scriptedServer()
  const log = new ExternalLog(new URL(receiver.url), 'debug', 30_000)
  for (let count = 0; count < 5000; count++) log.write('debug', 'Chatter')
  log.write('error', 'The end')

  expect(await log.close()).toBe(5001 - receiver.requests.length)
  expect(receiver.requests.length).toBeLessThan(1000)
  expect(receiver.requests.some(({ body }) => body.endsWith('The end'))).toBe(true)
})

test('the settings are checked only while logging is on', async () => {
  const { run } = await loggingCompany()
  const faulty = { externalLoggingUrl: '', externalLoggingLevel: 'loud' }

  await expect(run(TEST, { externalLoggingUrl: '' })).rejects.toThrow(
    'externalLoggingUrl: "Log URL" is required',
  )
  await expect(run(TEST, faulty)).rejects.toThrow('must be one of error, warn, info, debug')
  expect(await run(TEST, { ...faulty, externalLoggingEnabled: false })).toEqual([{}])
})

test('a workspace neither posts its log nor forwards', async () => {
  const { url, requests } = await scriptedServer()
  const remote = { proxyEnabled: true, proxyUrl: url, externalLoggingEnabled: true, externalLoggingUrl: url }
  const workspace = workspaceWith({
    'fusion.json': { ...SMALL_CONFIG, ...remote, externalLoggingLevel: 'loud' },
  })

  expect(await workspace.json('dryrun')).toMatchObject({ exit: 0, errors: [] })
  expect(requests).toEqual([])
})
