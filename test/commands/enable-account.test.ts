import { expect, test } from 'vitest'
import { ID, NAME, companyWith, named } from '../support/company'
import { USERNAME, change, disable, enable, update } from '../support/requests'

async function staffWith(definition, HR = {}) {
  const company = await companyWith({
    config: {
      includeIdentities: false,
      deleteEmpty: true,
      renewOnEnable: true,
      uniqueAttributeDefinitions: [ID, NAME, definition],
    },
    sources: { HR: { h1: named('Cleo Novak'), h2: named('Cy Novak'), ...HR } },
  })
  await company.aggregate()
  return company
}

const renewed = async (company) => (await enable(company, 'cy.novak')).attributes.username

test('under renewOnEnable, enable renews the username, and keeps the id and the name', async () => {
  const company = await staffWith(USERNAME, { h3: named('Cat Ray') })
  await disable(company, 'cy.novak')
  company.put('HR/h2', named('Cy Ray'))

  expect(await enable(company, 'cy.novak')).toMatchObject({
    key: { simple: { id: 'P2' } },
    disabled: false,
    attributes: { id: 'P2', name: 'cy.novak', username: 'cray1' },
  })
})

test('without renewOnEnable it changes no value and writes nothing, and the action reset renews', async () => {
  const company = await staffWith(USERNAME)
  company.configure({ renewOnEnable: undefined }).put('HR/h2', named('Cy Ray'))
  expect(await renewed(company)).toBe('cnovak1')
  expect(company.writes).toEqual([])

  await disable(company, 'cy.novak')
  expect(await update(company, 'cy.novak', change('Add', 'reset'))).toMatchObject({
    disabled: true,
    attributes: { name: 'cy.novak', username: 'cray', actions: [] },
  })
})

test('it fills a blank value in any case', async () => {
  const company = await staffWith(USERNAME)
  delete company.configure({ renewOnEnable: undefined }).person('cy.novak').username
  delete company.tenant.identityNamed('cy.novak').attributes.username
  expect(await renewed(company)).toBe('cnovak1')
})

test.each([
  [USERNAME.expression, 'cnovak1'],
  ['#if($isUnique($last))$last#else$first#end', 'cy'],
])('a value that %s can still give stays, though a better one is free', async (expression, held) => {
  const company = await staffWith({ ...USERNAME, expression })
  company.put('HR/h1')
  await company.aggregate()

  expect(await renewed(company)).toBe(held)
})

test('of two who hold one value, the one who is enabled gives way', async () => {
  const company = await staffWith(USERNAME)
  company.person('cy.novak').username = 'cnovak'

  // The other's identity still has cnovak1.
  expect((await enable(company, 'cleo.novak')).attributes.username).toBe('cnovak2')
})

test('a sequence gives its next number, and saves it', async () => {
  const company = await staffWith({ name: 'username', expression: 'u$counter', useIncrementalCounter: true })

  expect(await renewed(company)).toBe('u3')
  expect(company.config.fusionState).toEqual({ id: 2, username: 3 })
})

test('a UUID is never made anew', async () => {
  const company = await staffWith({ name: 'username', expression: '$UUID' })
  const before = company.person('cy.novak').username

  expect(await renewed(company)).toMatch(/^[\da-f-]{36}$/)
  expect(company.person('cy.novak').username).toBe(before)
})

test('a template that reads its own name sees the mapped value', async () => {
  const company = await staffWith(
    { name: 'username', expression: 'x-$username' },
    { h2: named('Cy Novak', { username: 'cy' }) },
  )

  expect(await renewed(company)).toBe('x-cy')
})

test('the stored value stays when every candidate is taken', async () => {
  const company = await staffWith(USERNAME, { h3: named('Cat Ray') })
  company.configure({ maxAttempts: 1 }).put('HR/h2', named('Cy Ray'))

  expect(await renewed(company)).toBe('cnovak1')
  expect(company.logged.join()).toContain('candidates are taken')
})
