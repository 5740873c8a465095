// Ways in which ISC differs from the plainest reading of its docs.
import { expect, test } from 'vitest'
import { openInstances, submitAnswer } from '../../src/sandbox/reviews'
import { identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, named } from '../support/company'

const many = (count, each) => Object.fromEntries(Array.from({ length: count }, (_, at) => each(at)))
const callsTo = ({ calls }, start) =>
  calls.filter(({ method, path }) => `${method} ${path}`.startsWith(start))
const lagSearch = (company) =>
  company.faults.push(({ path }) =>
    path === '/search' ? Response.json([], { headers: { 'x-total-count': '0' } }) : undefined,
  )
const warnings = ({ logged }) => logged.filter((line) => line.startsWith('warn')).join('\n')
const nearAda = (options = {}) =>
  companyWith({
    config: REVIEW,
    identities: { ada: named('Ada Lind') },
    sources: { HR: { h1: named('Ada Lindh') } },
    ...options,
  })

test('identities that search misses keep their names, and are fetched together', async () => {
  const company = await companyWith({
    config: { normalAttributeDefinitions: [{ name: 'login', expression: '$identity.name', refresh: true }] },
    identities: many(60, (at) => [`sam${at}`, named(`Sam Number${at}`, { displayName: `Sam ${at}` })]),
  })
  await company.aggregate()
  lagSearch(company)
  await company.aggregate()

  expect(company.person('sam7').login).toBe('sam7')
  expect(callsTo(company, 'GET /identities')).toHaveLength(2)
})

test('a grant finds an identity that search does not have yet', async () => {
  const company = await companyWith({ identities: { ada: named('Ada Lind', { displayName: 'Ada L' }) } })
  lagSearch(company)

  const [account] = await company.command('std:account:create', {
    attributes: { name: 'ada', actions: 'fusion' },
  })
  expect(account.attributes.name).toBe('ada')
})

test.each([
  ['a numbered name', 'HR [source-4711]', 0],
  ['an older name', 'People [source]', 1],
])(
  'under "before", a fresh source whose events have %s is aggregated only if it may be stale',
  async (_, internalName, times) => {
    const company = await companyWith({ cards: { HR: { aggregationMode: 'before' } } })
    await company.aggregate()
    company.tenant.sources.get(sourceIdFor('HR')).internalName = internalName
    company.tenant.lastAggregated.set(sourceIdFor('HR'), Date.now() + 1e9)
    company.calls.length = 0
    await company.aggregate()

    expect(callsTo(company, 'POST /sources')).toHaveLength(times)
  },
)

test('a reset that the delete threshold would undo is refused, and other deletions past it warn', async () => {
  const company = await companyWith({
    config: { deleteEmpty: true },
    sources: { HR: { h1: named('Ada Lind'), h2: named('Bo Dahl'), h3: named('Cy Novak') } },
  })
  await company.aggregate()
  company.tenant.fusion.deleteThreshold = 10
  const counters = structuredClone(company.config.fusionState)

  await expect(company.configure({ reset: true }).aggregate()).rejects.toThrow('deleteThreshold')
  expect(company.config.fusionState).toEqual(counters)

  company.configure({ reset: false, includeIdentities: false }).put('HR/h1')
  await company.aggregate()
  expect(warnings(company)).toContain("over the source's deleteThreshold of 10 %")
  expect(company.names).toContain('ada.lind')
})

test('a report goes to ten people at a time, and a failed email warns', async () => {
  const company = await companyWith()
  const sendReportTo = Array.from({ length: 13 }, (_, at) => `p${at}@example.com`)
  company.faults.push(({ path }) =>
    path.startsWith('/workflow-executions') ? Response.json({ status: 'Failed' }) : undefined,
  )
  const { summary } = await company.dryRun({ sendReportTo })

  expect(company.tenant.emails.map(({ recipients }) => recipients.length)).toEqual([10, 3])
  expect(summary.diagnostics.warningSamples.join()).toContain('The last email was not sent')
  expect(callsTo(company, 'GET /workflow-executions')).toHaveLength(1)
})

test('a subject has no Velocity', async () => {
  const company = await nearAda({ sources: { HR: { '#if($x': named('Ada Lindh') } } })
  await company.aggregate()

  expect(company.tenant.emails[0].subject).toContain('if(x [HR]')
})

test('a "no match" outlasts its instance', async () => {
  const company = await nearAda({ cards: { HR: { sourceType: 'orphan' } } })
  await company.aggregate()
  submitAnswer(company.tenant, openInstances(company.tenant)[0], { newIdentity: true })
  await company.aggregate()

  company.tenant.formInstances.clear()
  company.tenant.changed()
  company.faults.push(({ method, path }) =>
    `${method} ${path}` === 'GET /form-instances' ? Response.json(null) : undefined,
  )
  for (const _ of [1, 2]) await company.aggregate()
  expect([company.tenant.formDefinitions.size, company.tenant.formInstances.size]).toEqual([1, 0])
  expect(callsTo(company, 'PATCH /form-definitions')).toHaveLength(1)
})

test('a long list of instances is given up for one call a form', async () => {
  const company = await nearAda({
    config: { ...REVIEW, deferLookAlikes: false },
    sources: { HR: many(12, (at) => [`h${at}`, named('Ada Lindh')]) },
  })
  await company.aggregate()
  for (let at = 0; at < 10_000; at++)
    company.tenant.formInstances.set(`old${at}`, {
      id: `old${at}`,
      formDefinitionId: 'gone',
      state: 'COMPLETED',
    })
  company.tenant.changed()
  company.calls.length = 0
  await company.aggregate()

  expect(callsTo(company, 'GET /form-instances')).toHaveLength(24)
  expect(openInstances(company.tenant)).toHaveLength(12)
})

test('a governance group that owns the source reviews', async () => {
  const company = await nearAda({
    identities: { ada: named('Ada Lind'), rita: { email: 'rita@example.com' } },
  })
  company.tenant.governanceGroups.set('stewards', ['owner', 'rita'].map(identityIdFor))
  company.faults.push(async ({ path }, next, context) => {
    if (path !== '/sources') return undefined
    await next()
    return Response.json(
      (await context.res.json()).map((source) => ({
        ...source,
        owner: { type: 'GOVERNANCE_GROUP', id: 'stewards' },
      })),
    )
  })
  await company.aggregate()

  expect(openInstances(company.tenant)).toHaveLength(2)
})

test.each([
  ['std:test-connection', {}],
  ['std:account:read', { identity: 'P1' }],
])('%s does not wait for a retry that would come too late', async (type, input) => {
  const company = await companyWith()
  company
    .configure({ maxRetries: 20, retryDelay: 30_000, provisioningTimeout: 10 })
    .fail('GET /sources', { status: 503 })

  await expect(company.command(type, input)).rejects.toThrow('HTTP 503')
})

test("a proxy's 403 is not blamed on the token", async () => {
  const company = await companyWith()
  company.faults.push(() => new Response('Forbidden', { status: 403 }))

  await expect(company.command('std:test-connection')).rejects.toThrow(/before it reached ISC.*HTTPS_PROXY/)
})

test('the connection test says which connector it is, and "group" has no entitlements', async () => {
  const company = await companyWith()
  await company.command('std:test-connection')

  expect(company.logged.join()).toMatch(/This is Identity Fusion \d+\.\d+\.\d+, commit /)
  expect(await company.command('std:entitlement:list', { type: 'group' })).toEqual([])
})
