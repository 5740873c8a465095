import { expect, test } from 'vitest'
import { applyCorrelationRules } from '../../src/sandbox/aggregation'
import { FUSION_SOURCE_ID, identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'
import { LINK_EXACT, companyWith, named } from '../support/company'

const REVERSE = {
  correlationMode: 'reverse',
  correlationAttribute: 'hrLink',
  correlationDisplayName: 'HR link',
}
const OWN_RULE = { property: 'email', value: 'mail', operation: 'EQ', ignoreCase: true }
const OUR_RULE = { property: 'hrLink', value: 'id', operation: 'EQ', complex: false, ignoreCase: false }

/** Turned on after the schema was discovered. */
async function reversed(card = {}) {
  const company = await companyWith({
    config: LINK_EXACT,
    identities: { mara: named('Mara Jensen') },
    sources: { HR: { h1: named('Mara Jensen', { badge: '7' }) } },
  })
  hrOf(company).correlationRules = [OWN_RULE]
  return company.configure({ sources: [{ name: 'HR', ...REVERSE, ...card }] })
}

const hrOf = ({ tenant }) => tenant.sources.get(sourceIdFor('HR'))
const mappingsOf = ({ tenant }) =>
  [...tenant.identityProfiles.values()][0].identityAttributeConfig.attributeTransforms
const testConnection = (company) => company.command('std:test-connection')

function expectWholeSetup(company) {
  const { fusion, identityAttributes } = company.tenant
  const attributes = { sourceId: FUSION_SOURCE_ID, sourceName: 'Fusion', attributeName: 'hrLink' }

  expect(fusion.schema.attributes.filter(({ name }) => name === 'hrLink')).toMatchObject([
    { description: 'HR link' },
  ])
  expect(identityAttributes.get('hrLink').attribute).toMatchObject({
    displayName: 'HR link',
    searchable: true,
  })
  expect(mappingsOf(company)).toEqual([
    { identityAttributeName: 'hrLink', transformDefinition: { type: 'accountAttribute', attributes } },
  ])
  expect(hrOf(company).correlationRules).toEqual([OWN_RULE, OUR_RULE])
}

test("test-connection sets it all up beside the customer's rule, and a second one writes nothing", async () => {
  const company = await reversed()
  await testConnection(company)
  expectWholeSetup(company)

  company.calls.length = 0
  await testConnection(company)
  expect(company.writes).toEqual([])
})

test.each(['PATCH /sources', 'POST /identity-attributes', 'PATCH /identity-profiles', 'PUT /sources'])(
  'a lost reply to %s doubles nothing',
  async (route) => {
    const company = await reversed()
    company.fail(route, { afterDoingIt: true, times: 1 })
    await testConnection(company)
    expectWholeSetup(company)
  },
)

test('the aggregation that sets it up already publishes the id, until ISC has correlated by it', async () => {
  const company = await reversed()
  const outputs = await company.command('std:account:list', {
    schema: structuredClone(company.tenant.fusion.schema),
  })
  expect(outputs.find(({ attributes }) => attributes.name === 'mara').attributes.hrLink).toBe('h1')

  await company.aggregate()
  applyCorrelationRules(company.tenant)
  expect(company.account('HR/h1').identityId).toBe(identityIdFor('mara'))
  await company.aggregate()
  expect(company.person('mara')).not.toHaveProperty('hrLink')
})

test('what exists is kept, and only made searchable', async () => {
  const company = await reversed()
  const attribute = { name: 'hrLink', displayName: 'Theirs', searchable: false }
  const mapping = { identityAttributeName: 'hrLink', transformDefinition: { type: 'reference' } }
  company.tenant.identityAttributes.set('hrLink', { id: 'hrLink', attribute })
  mappingsOf(company).push(mapping)
  await testConnection(company)

  expect(company.tenant.identityAttributes.get('hrLink').attribute).toEqual({
    ...attribute,
    searchable: true,
  })
  expect(mappingsOf(company)).toEqual([mapping])
})

test('a record source gets only the identity attribute and the rule', async () => {
  const company = await reversed({ sourceType: 'record' })
  await testConnection(company)
  expect(company.writes.map(({ path }) => path.split('/').at(-1))).toEqual([
    'identity-attributes',
    'correlation-config',
  ])
})

test("two sources may not share the attribute, or an id that both have would correlate a stranger's account", async () => {
  const company = await companyWith({ sources: { HR: {}, AD: {} } })
  company.configure({ sources: ['HR', 'AD'].map((name) => ({ name, ...REVERSE })) })
  await expect(testConnection(company)).rejects.toThrow(/sources\[1\].correlationAttribute: .*"hrLink"/)
})

test('a dry run sets up nothing', async () => {
  const company = await reversed()
  await company.dryRun()
  expect(company.writes).toEqual([])
})

test("a name that a source's schema has is refused before any write", async () => {
  const company = await reversed({ correlationAttribute: 'BADGE' })
  await expect(testConnection(company)).rejects.toThrow(/correlationAttribute: "BADGE" .* of source "HR"/)
  expect(company.writes).toEqual([])
})

test('a missing identity profile fails the run, which frees the lock', async () => {
  const company = await reversed()
  company.tenant.identityProfiles.clear()
  await expect(company.aggregate()).rejects.toThrow(/"hrLink" needs an identity profile .* "Fusion"/)
  expect(company.config.processing).toBe(false)
})

test('the limit on searchable attributes is named as the cause', async () => {
  const company = await reversed()
  const refusal = { messages: [{ text: 'Max number of searchable attributes exceeded' }] }
  company.faults.push(
    ({ path }) => path === '/identity-attributes' && Response.json(refusal, { status: 400 }),
  )
  await expect(testConnection(company)).rejects.toThrow(
    /"hrLink" could not be set up. The tenant has reached its limit/,
  )
})

test.each([
  ['an error', () => new Response('', { status: 404 })],
  ["a gateway's page", () => new Response('<html>')],
  ['another object', () => Response.json({ message: 'busy' })],
])('%s in place of the rules never overwrites them', async (_, reply) => {
  const company = await reversed()
  company.faults.push(
    ({ method, path }) => method === 'GET' && path.endsWith('correlation-config') && reply(),
  )
  await expect(testConnection(company)).rejects.toThrow(/correlation/)
  expect(hrOf(company).correlationRules).toEqual([OWN_RULE])
})

test('a write that does not stick is repaired once, and then reported', async () => {
  const company = await reversed()
  let swallowed = 3
  company.faults.push(({ method }) => method === 'PUT' && swallowed-- > 0 && Response.json({}))

  await expect(testConnection(company)).rejects.toThrow(/"HR" is not whole .* managed_source_correlation/)
  await testConnection(company)
  expectWholeSetup(company)
})
