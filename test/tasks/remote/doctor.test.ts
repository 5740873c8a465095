import { expect, onTestFinished, test, vi } from 'vitest'
import { submitAnswer } from '../../../src/sandbox/reviews'
import { FUSION_SOURCE_ID } from '../../../src/sandbox/tenant'
import { doctor } from '../../../src/tasks/remote/doctor'
import { REVIEW, companyWith, named } from '../../support/company'
import { workspaceWith } from '../../support/workspace'

const DAY_MS = 86_400_000
/** What the config below needs, with nothing to spare. */
const SCOPES = [
  'idn:sources:manage',
  'idn:source-schema:read',
  'idn:accounts:read',
  'idn:identity:read',
  'sp:search:read',
  'sp:forms:manage',
  'sp:workflow:manage',
  'sp:workflow-execute:external',
  'idn:task-management:read',
]

async function examined(config = {}) {
  const company = await companyWith({
    config: { ...REVIEW, ...config },
    sources: { Payroll: { h1: named('Ada Lind'), h2: named('Bo Dahl'), h3: named('Cy Novak') } },
    cards: { Payroll: { aggregationMode: 'before' } },
  })
  await company.aggregate()
  const { baseurl, clientId, clientSecret } = company.sandbox.connection
  company.configure({ enableQueue: true, requestsPerSecond: 8, clientId })
  company.tenant.token.scopes = SCOPES
  company.tenant.emails.length = 0
  company.calls.length = 0

  const environment = { SAIL_BASE_URL: baseurl, SAIL_CLIENT_ID: clientId, SAIL_CLIENT_SECRET: clientSecret }
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value)
  onTestFinished(() => vi.unstubAllEnvs())
  return { company, environment, ...workspaceWith() }
}

const withStatus = ({ checks }, wanted) =>
  checks.filter(({ status }) => status === wanted).map(({ check }) => check)

/** Lets the sandbox answer, and then changes the reply. */
function reword(company, route, change) {
  company.faults.push(async (call, next, context) => {
    if (!`${call.method} ${call.path}`.startsWith(route)) return undefined
    await next()
    const reply = { body: await context.res.json(), headers: Object.fromEntries(context.res.headers) }
    change(reply)
    context.res = undefined
    return Response.json(reply.body, { headers: reply.headers })
  })
}

test('on a sound tenant everything holds, nothing is written, and the JSON names nothing', async () => {
  const { company, environment, json } = await examined()
  const report = await json('doctor')

  expect(report.exit).toBe(0)
  expect(withStatus(report, 'not tried')).toEqual(['form', 'email', 'answer', 'clean-up'])
  expect(withStatus(report, 'fails')).toEqual([])
  expect(company.writes).toEqual([])
  expect(JSON.stringify(report)).not.toMatch(
    new RegExp(`127\\.0|Payroll|Lind|example|${environment.SAIL_CLIENT_SECRET}`),
  )
})

const BREAKS = [
  ['connection', () => vi.stubEnv('SAIL_CLIENT_SECRET', 'a-wrong-secret')],
  ['source', ({ tenant }) => Object.assign(tenant.fusion, { type: 'Other', connectorAttributes: {} })],
  ['settings', (company) => company.configure({ sources: [{ name: 'Payrol' }] })],
  [
    'settings',
    (company) => company.configure({ normalAttributeDefinitions: [{ name: 'x', expression: '#if(' }] }),
  ],
  ...SCOPES.map((scope) => [
    `scope ${scope}`,
    ({ tenant }) => (tenant.token.scopes = SCOPES.filter((each) => each !== scope)),
  ]),
  ['scope idn:accounts:read', (company) => company.fail('GET /accounts', { status: 403 })],
  [
    'scope idn:accounts:manage',
    (company) => company.configure({ sources: [{ name: 'Payroll', correlationMode: 'correlate' }] }),
  ],
  ['scope idn:identity-profile-attribute:read', (company) => company.configure({ ngVersion: '2.2' })],
  ['same token', (company) => company.configure({ clientId: 'another' })],
  [
    'token end date',
    ({ tenant }) => (tenant.token.expirationDate = new Date(Date.now() + 9 * DAY_MS).toISOString()),
  ],
  [
    'delete threshold',
    (company) => (company.configure({ deleteEmpty: true }).tenant.fusion.deleteThreshold = 10),
  ],
  ['event names', ({ tenant }) => (tenant.fusion.internalName = 'Before the rename [source]')],
  ['identity fields', (company) => reword(company, 'GET /identities/', ({ body }) => (body.alias = 'other'))],
  ['paging', (company) => reword(company, 'GET /accounts', ({ headers }) => delete headers['x-total-count'])],
  ['paging', (company) => reword(company, 'POST /search', ({ headers }) => delete headers['x-total-count'])],
  [
    'leftover forms',
    ({ tenant }) => {
      tenant.formInstances.set('i', {
        id: 'i',
        formDefinitionId: 'gone',
        state: 'ASSIGNED',
        expire: '2999-01-01',
        createdBy: { id: FUSION_SOURCE_ID },
      })
      tenant.changed()
    },
  ],
  [
    'memory',
    (company) => reword(company, 'POST /search', ({ headers }) => (headers['x-total-count'] = '900000')),
  ],
  ['rate limit', (company) => company.configure({ requestsPerSecond: 25 })],
  [
    'API version',
    (company) => reword(company, 'GET /accounts', ({ headers }) => (headers.deprecation = '@1830297600')),
  ],
]

test.each(BREAKS)('the line "%s" alone fails when that is broken (%#)', async (check, breakIt) => {
  const { company, json } = await examined()
  breakIt(company)
  const report = await json('doctor')

  expect([report.exit, withStatus(report, 'fails')]).toEqual([3, [check]])
  expect(JSON.stringify(report)).not.toMatch(/127\.0|Payrol|a-wrong-secret/)
})

test('--write asks first', async () => {
  const { company, json } = await examined()

  expect((await json('doctor', '--write')).exit).toBe(4)
  expect(company.writes).toEqual([])
})

test('--write raises a review, sends an email, reads the answer, and leaves nothing', async () => {
  const { company, json } = await examined()
  const { formDefinitions, formInstances, workflows, emails } = company.tenant
  const report = await json('doctor', '--write', '--yes')

  expect(withStatus(report, 'holds')).toHaveLength(report.checks.length)
  expect(emails).toMatchObject([{ recipients: ['owner@example.com'] }])
  expect([formDefinitions.size, formInstances.size, workflows.size]).toEqual([0, 0, 0])
})

test.each([
  ['form', (company) => company.fail('POST /form-instances', { status: 400 })],
  ['email', (company) => reword(company, 'GET /workflow-executions', ({ body }) => (body.status = 'Failed'))],
  [
    'answer',
    (company) =>
      reword(company, 'GET /form-instances', ({ body }) => body.forEach((each) => (each.formData = {}))),
  ],
  ['clean-up', (company) => company.fail('DELETE /workflows', { status: 400 })],
])('under --write, the line "%s" alone fails when that is broken', async (check, breakIt) => {
  const { company, json } = await examined()
  breakIt(company)

  expect(withStatus(await json('doctor', '--write', '--yes'), 'fails')).toEqual([check])
  expect(company.tenant.formDefinitions.size).toBe(0)
})

test("a person's answer is waited for, and Ctrl-C while waiting still cleans up", async () => {
  const { company, environment } = await examined()
  const { tenant } = company
  const run = (invite, signal) =>
    doctor({ write: async () => ({ invite, signal, pollMs: 5 }) }, environment, { signal })

  const choose = () =>
    submitAnswer(tenant, [...tenant.formInstances.values()][0], { identities: [tenant.fusion.ownerId] })
  expect(await run(() => setTimeout(choose, 30), undefined)).toContainEqual({
    check: 'answer',
    status: 'holds',
    says: 'Your answer reads as a link to you.',
  })

  const stopping = new AbortController()
  await expect(run(() => stopping.abort(new Error('Stopped')), stopping.signal)).rejects.toThrow('Stopped')
  expect([tenant.formDefinitions.size, tenant.workflows.size]).toEqual([0, 0])
})
