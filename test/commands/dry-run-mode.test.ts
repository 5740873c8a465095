import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { LINK_EXACT, companyWith, named } from '../support/company'
import { LIST, proxySettings, runDeployed, scriptedServer } from '../support/proxy'
import { workInTemporaryFolder } from '../support/workspace'

async function firstLoad(config = {}) {
  const company = await companyWith({
    config: { ...LINK_EXACT, ...config },
    identities: { mara: named('Mara Jensen'), theo: named('Theo Okoro') },
    sources: { HR: { exact: named('Mara Jensen'), near: named('Theo Okorro'), new: named('Wen Liu') } },
    cards: { HR: { correlationMode: 'correlate' } },
  })
  company.calls.length = 0
  return company
}

/** A reviewer's account shows a form only once that is raised. */
const butReviewer = (accounts) =>
  accounts.filter(({ attributes }) => !attributes.statuses.includes('reviewer'))

test.each([true, 'true', { enabled: true }, { enabled: 'true' }])(
  'dryRun: %j writes nothing, and sends the accounts of the real run',
  async (dryRun) => {
    const company = await firstLoad({ fusionManualReviewScore: 80, forceAttributeRefresh: true })
    const previewed = await company.command(LIST, { dryRun })

    expect(company.writes).toEqual([])
    expect(company.logged.at(-1)).toMatch(/^info: This was a dry run.*"matches":2/)
    expect(butReviewer(previewed)).toEqual(butReviewer(await company.aggregate()))
  },
)

test.each([null, false, { enabled: false, saveFile: true }])('dryRun: %j is a real run', async (dryRun) => {
  const company = await firstLoad()
  await company.command(LIST, { dryRun })

  expect(company.formsAbout('HR/near')).toHaveLength(1)
})

test.each([
  ...[{}, [], [true], '', 'false', 'TRUE', 'yes', 0, 1].map((dryRun) => ({ dryRun })),
  ...[null, 'false', 1].map((enabled) => ({ dryRun: { enabled } })),
  { dryRun: { saveFile: true } },
  { dryRun: { enabled: true, sendEmail: ['iam'] } },
  { dryrun: true },
])('%j fails before any call', async (input) => {
  const company = await firstLoad()

  await expect(company.command(LIST, input)).rejects.toThrow(/dryRun/)
  expect(company.calls).toEqual([])
})

test.each(['reset', 'resetAccounts', 'resetForms'])(
  'it fails, and names %s, while that is on',
  async (flag) => {
    const company = await firstLoad({ [flag]: true })

    await expect(company.command(LIST, { dryRun: true })).rejects.toThrow(`${flag}: It is on`)
    expect(company.calls).toEqual([])
  },
)

test('saveFile writes the HTML report alone, sendEmail sends it, and the accounts still come', async () => {
  const company = await firstLoad()
  workInTemporaryFolder()

  const dryRun = { enabled: true, saveFile: true, sendEmail: ['iam@example.com'] }
  expect(await company.command(LIST, { dryRun })).toHaveLength(4)

  const files = readdirSync('reports')
  expect(files).toEqual([expect.stringMatching(/^dry-run-.*\.html$/)])
  expect(readFileSync(join('reports', files[0]), 'utf8')).toContain('Nothing was changed')
  expect(company.tenant.emails.map(({ recipients }) => recipients)).toEqual([['iam@example.com']])
  expect(company.writes.filter(({ path }) => !path.startsWith('/workflows'))).toEqual([])
})

test('a proxy server is asked under custom:dryrun, which this connector takes for the same mode', async () => {
  const company = await firstLoad()
  const server = await scriptedServer()
  const input = { dryRun: { enabled: true } }
  await runDeployed(company, LIST, proxySettings(server.url), { input })

  expect(JSON.parse(server.requests[0].body)).toMatchObject({ type: 'custom:dryrun', input })
  expect(await company.command('custom:dryrun', input)).toEqual(await company.command(LIST, input))
})
