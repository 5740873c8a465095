import { expect, test } from 'vitest'
import { companyWith } from '../support/company'
import { startServer } from '../support/processes'
import { LIST, PASSWORD, STAFF, TEST, proxySettings, runDeployed } from '../support/proxy'

const SPCX = 'node_modules/@sailpoint/connector-sdk/dist/bin/spcx.js'

test("our client works against our bundle under the SDK's own server, which checks the password", async () => {
  const company = await companyWith(STAFF)
  const spcx = await startServer(
    ['-r', './test/support/loopback-only.cjs', SPCX, 'run', 'dist/index.js'],
    /"address":"127.0.0.1".*"port":(\d+)/,
    { env: { ...process.env, PROXY_PASSWORD: PASSWORD }, stdio: ['ignore', 'pipe', 'ignore'] },
  )
  const forward = (type, settings = {}, request = {}) =>
    runDeployed(
      company,
      type,
      { ...proxySettings(`http://127.0.0.1:${spcx.match[1]}/command`), ...settings },
      request,
    )

  company.calls.length = 0
  await expect(forward(TEST, { proxyPassword: 'wrong' })).rejects.toThrow(
    /Proxy password mismatch.*long time\.$/,
  )
  expect(company.calls).toEqual([])

  expect(await forward(TEST)).toEqual([{}])
  expect((await forward(LIST)).map(({ attributes }) => attributes.name)).toContain('zoë.okoro')
  await expect(forward('std:account:read', {}, { input: { identity: 'nobody' } })).rejects.toMatchObject({
    code: 'not-found',
  })
})
