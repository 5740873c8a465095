import { readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeReportFiles } from '../../src/apply/report-files'
import { reportFileName } from '../../src/report/dry-run/files'
import { LINK_EXACT, companyWith, named } from '../support/company'
import { textOfHtml } from '../support/mail'
import { temporaryFolder, workInTemporaryFolder } from '../support/workspace'

const newcomers = () =>
  companyWith({
    config: LINK_EXACT,
    identities: { mara: named('Mara Jensen') },
    sources: { HR: { h1: named('Mara Jensenn'), h2: named('Mara Jensen'), h3: named('Wen Liu') } },
  })

test('sendReportTo emails the report, and writes only to the workflow', async () => {
  const company = await newcomers()
  await company.dryRun({ sendReportTo: 'a@example.com; A@example.com, b@example.com' })

  const [email, ...others] = company.tenant.emails
  expect(others).toEqual([])
  expect(email.recipients).toEqual(['a@example.com', 'b@example.com'])
  expect(email.subject).toBe('Identity Fusion Dry Run Report - 2 Match(es) require(s) your attention')
  expect(textOfHtml(email.body)).toMatch(/Nothing was changed.* h2 .*links this one without a review/)
  expect(company.writes.filter(({ path }) => !path.startsWith('/workflows'))).toEqual([])
})

test('a wrong address is named, and a failed send shows in the summary', async () => {
  const company = await newcomers()
  await expect(company.dryRun({ sendReportTo: ['iam'] })).rejects.toThrow(
    'sendReportTo: "iam" is no email address',
  )

  company.fail('POST /workflows', { status: 403 })
  const { summary } = await company.dryRun({ sendReportTo: ['a@example.com'] })
  expect(summary.diagnostics.warningSamples).toEqual([expect.stringContaining('The report was not emailed')])
})

test.each([{}, { includeExisting: true, includeMatched: true }])(
  'writeToDisk puts the rows of %j in a private file, and sends only the summary',
  async (options) => {
    workInTemporaryFolder()
    const company = await newcomers()
    const sent = await company.dryRun(options)
    const { summary, rows } = await company.dryRun({ ...options, writeToDisk: 'true' })

    expect(rows).toEqual([])
    const expected = JSON.stringify({ summary, rows: sent.rows }, null, 2)
    expect(readFileSync(summary.reportOutputPath, 'utf8')).toBe(`${expected}\n`)
    expect(readFileSync(summary.reportHtmlOutputPath, 'utf8')).toMatch(
      /Dry Run Report[^]*Jensenn[^]*<\/html>/,
    )

    const paths = readdirSync('reports').map((name) => join(process.cwd(), 'reports', name))
    expect(paths).toEqual([summary.reportOutputPath.replace(/json$/, 'html'), summary.reportOutputPath])
    expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o600])
  },
)

test('a folder that cannot be made, or goes away, fails the command', async () => {
  workInTemporaryFolder()
  const company = await newcomers()
  writeFileSync('reports', '')
  await expect(company.dryRun({ writeToDisk: true })).rejects.toThrow(/writeToDisk could not write .*reports/)

  rmSync('reports')
  company.faults.push(({ path }) => {
    if (path === '/accounts') rmSync('reports', { recursive: true, force: true })
  })
  await expect(company.dryRun({ writeToDisk: true })).rejects.toThrow(/could not write .*\.json/)
})

test('a write that fails halfway leaves no file', async () => {
  const folder = temporaryFolder()
  function* breaking() {
    yield 'half'
    throw new Error('No space left')
  }
  const files = [
    { path: join(folder, 'a'), pieces: ['whole'] },
    { path: join(folder, 'b'), pieces: breaking() },
  ]

  await expect(writeReportFiles(files, new AbortController().signal)).rejects.toThrow('No space left')
  expect(readdirSync(folder)).toEqual([])
})

test.each([
  ['https://acme-sb.api.identitynow.com', 'acme-sb'],
  ['http://127.0.0.1:8080', '127_0_0_1'],
  ['http://[::1]:8080', '__1'],
])('the files of %s are named after %s', (baseurl, label) => {
  expect(reportFileName(baseurl, Date.UTC(2026, 3, 4, 14, 30))).toBe(
    `dry-run-${label}-2026-04-04T14-30-00-000Z`,
  )
})
