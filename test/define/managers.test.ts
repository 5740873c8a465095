import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { companyWith, named } from '../support/company'

const staticOf = (value) => ({ type: 'static', attributes: { value } })
const BY_RULE = {
  type: 'rule',
  attributes: {
    name: 'Cloud Services Deployment Utility',
    operation: 'getReferenceIdentityAttribute',
    uid: 'manager',
    attributeName: 'email',
  },
}

/** Ada reports to Bo, and Bo to Cy. Only Ada and Di, who has no manager, are in scope. */
function withChain(transform, config = {}) {
  return companyWith({
    config: {
      identityScopeQuery: 'attributes.team:lab',
      normalAttributeDefinitions: [{ name: 'boss', language: 'transform', expression: transform }],
      ...config,
    },
    identities: {
      ada: named('Ada Lind', { team: 'lab', manager: 'bo' }),
      di: named('Di Ray', { team: 'lab' }),
      bo: named('Bo Dahl', { email: 'bo@example.com', manager: 'cy' }),
      cy: named('Cy Novak', { email: 'cy@example.com', manager: 'bo' }),
    },
    sources: { HR: { h1: named('Wen Liu') } },
  })
}

const asksFor = (name) => (call) => JSON.stringify(call).includes(identityIdFor(name))

test.each([
  [BY_RULE, 'bo@example.com'],
  [staticOf("$identity.getManager().getStringAttribute('email')"), 'bo@example.com'],
  [staticOf('$identity.manager.attributes.email'), 'bo@example.com'],
  [staticOf('$identity.getManager().getName()'), 'bo'],
  [staticOf('$identity.manager.manager.attributes.email'), 'cy@example.com'],
])('%j reads a manager out of scope, and gives nothing without one', async (transform, expected) => {
  const company = await withChain(transform)
  await company.aggregate()

  const bosses = ['ada', 'di', 'wen.liu'].map((name) => company.person(name).boss ?? null)
  expect(bosses).toEqual([expected, null, null])
  expect(company.person('bo')).toBeUndefined()
})

test('a change to the manager alone reaches their people, and one who is gone is cleared', async () => {
  const company = await withChain(BY_RULE)
  await company.aggregate()
  await company.aggregate()

  company.identities.bo.email = 'dahl@example.com'
  company.feed()
  await company.aggregate()
  expect(company.person('ada').boss).toBe('dahl@example.com')

  delete company.identities.bo
  company.feed()
  await company.configure({ forceAttributeRefresh: true }).aggregate()
  expect(company.person('ada').boss).toBeFalsy()
})

test('create and read know the manager too', async () => {
  const company = await withChain(BY_RULE, { includeIdentities: false })
  const [created] = await company.command('std:account:create', {
    attributes: { name: 'ada', actions: ['fusion'] },
  })
  expect(created.attributes.boss).toBe('bo@example.com')

  await company.configure({ includeIdentities: true }).aggregate()
  const [read] = await company.command('std:account:read', { identity: company.person('ada').id })
  expect(read.attributes.boss).toBe('bo@example.com')
})

test('a manager who cannot be read fails the run, and is not taken for none', async () => {
  const company = await withChain(BY_RULE)
  company.fail('POST /search', { when: asksFor('bo') })

  await expect(company.aggregate()).rejects.toThrow('Injected')
})

test('a manager whom search has yet to index is asked for by id, where ISC calls theirs managerRef', async () => {
  const company = await withChain(staticOf('$identity.manager.manager.attributes.email'))
  company.faults.push((call) => {
    if (!asksFor('bo')(call)) return undefined
    return call.path === '/search'
      ? Response.json([], { headers: { 'x-total-count': '0' } })
      : Response.json({ id: identityIdFor('bo'), name: 'bo', managerRef: { id: identityIdFor('cy') } })
  })
  await company.aggregate()

  expect(company.person('ada').boss).toBe('cy@example.com')
})

test('no manager is loaded unless a definition reads one', async () => {
  const company = await withChain(staticOf("$identity.getAttribute('team')"))
  await company.aggregate()

  expect(company.calls.filter(asksFor('bo'))).toEqual([])
})
