import { createHash } from 'node:crypto'
import { expect, test } from 'vitest'
import { ID, NAME, companyWith, named } from '../support/company'
import { USERNAME, enable } from '../support/requests'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const entryOf = (key) => createHash('sha256').update(key).digest('base64url').slice(0, 11)

async function withCy(definition = {}) {
  const company = await companyWith({
    config: {
      includeIdentities: false,
      deleteEmpty: true,
      uniqueAttributeDefinitions: [ID, { ...NAME, neverReuse: false }, { ...USERNAME, ...definition }],
      renewOnEnable: true,
    },
    sources: { HR: { h1: named('Cy Novak') } },
  })
  await company.aggregate()
  return company
}

async function usernameOfNewcomer(company) {
  company.put('HR/h2', named('Cleo Novak'))
  await company.aggregate()
  return company.person('cleo.novak').username
}

/** Runs `meanwhile` once, when the aggregation starts to read accounts. */
function duringTheRun(company, meanwhile) {
  company.faults.push(({ path }) => {
    if (path !== '/accounts') return
    company.faults.length = 0
    meanwhile()
  })
}

test.each([
  [undefined, 'cnovak1'],
  [false, 'cnovak'],
])("with neverReuse %s, a leaver's namesake gets %s", async (neverReuse, expected) => {
  const company = await withCy({ neverReuse })
  company.put('HR/h1')
  await company.aggregate()

  expect(await usernameOfNewcomer(company)).toBe(expected)
  expect(company.config.retiredValues).toEqual(
    neverReuse === false ? undefined : { username: [entryOf('cnovak')] },
  )
})

test('enable retires a value only when it replaces it, and a reset keeps the list', async () => {
  const company = await withCy()
  await enable(company, 'cy.novak')
  expect(company.config.retiredValues).toBeUndefined()

  company.put('HR/h1', named('Cy Ray'))
  await enable(company, 'cy.novak')
  await company.configure({ reset: true }).aggregate()

  expect(await usernameOfNewcomer(company)).toBe('cnovak1')
  expect(company.person('cy.ray').username).toBe('cray')
})

test('an address is retired in lower case, and by its local part too', async () => {
  const company = await withCy({ expression: '$last@Example.com', case: 'same' })
  company.put('HR/h1')
  await company.aggregate()

  expect(company.config.retiredValues.username).toEqual(['novak@example.com', 'novak'].map(entryOf))
})

test('someone who still holds a retired value keeps it', async () => {
  const company = await withCy()
  company.configure({ retiredValues: { username: [entryOf('cnovak')] } })

  expect((await enable(company, 'cy.novak')).attributes.username).toBe('cnovak')
})

test('a retired value does not come back through Map', async () => {
  const company = await withCy()
  delete company.person('cy.novak').username
  company.configure({ retiredValues: { username: [entryOf('old')] } })
  company.put('HR/h1', named('Cy Novak', { username: 'old' }))
  await company.aggregate()

  expect(company.person('cy.novak').username).toBe('cnovak')
})

test('nobody is left out or renamed unless the list is saved, and a dry run saves nothing', async () => {
  const company = await withCy()
  company.fail('PATCH /sources', { status: 403, when: ({ body }) => body[0].path.endsWith('retiredValues') })

  company.put('HR/h1', named('Cy Ray'))
  await expect(enable(company, 'cy.novak')).rejects.toThrow('403')
  company.put('HR/h1')
  await expect(company.aggregate()).rejects.toThrow('403')

  company.calls.length = 0
  await company.dryRun()
  expect(company.writes).toEqual([])
})

test('what another command retires meanwhile is kept', async () => {
  const company = await withCy()
  company.put('HR/h1')
  duringTheRun(company, () => company.configure({ retiredValues: { username: ['other'], mail: ['more'] } }))
  await company.aggregate()

  expect(company.config.retiredValues).toEqual({ username: ['other', entryOf('cnovak')], mail: ['more'] })
})

test('a value that is retired meanwhile is not issued', async () => {
  const company = await withCy()
  duringTheRun(company, () => company.configure({ retiredValues: { username: [entryOf('cnovak1')] } }))

  await expect(usernameOfNewcomer(company)).rejects.toThrow(
    'Another command issued or retired a value of "username"',
  )
  expect(await usernameOfNewcomer(company)).toBe('cnovak2')
})

test("a folded person's values are retired before their account goes, and the survivor's are not", async () => {
  const unique = [ID, NAME, USERNAME]
  const company = await companyWith({
    config: { includeIdentities: false, uniqueAttributeDefinitions: unique },
    sources: { HR: { h1: named('Cy Ray'), h3: named('Cy Novak') } },
  })
  await company.aggregate()
  await company.configure({ keepTogether: [{ keep: 'cy.ray', fold: 'cy.novak' }] }).aggregate()
  expect(company.names).toEqual(['cy.novak', 'cy.ray'])

  company.fail('PATCH /sources', { status: 403, when: ({ body }) => body[0].path.endsWith('retiredValues') })
  await expect(company.aggregate()).rejects.toThrow('403')
  company.faults.length = 0
  await company.aggregate()

  expect(company.names).toEqual(['cy.ray'])
  expect(company.config.retiredValues).toEqual({
    name: [entryOf('cy.novak')],
    username: [entryOf('cnovak')],
  })
  expect(await usernameOfNewcomer(company.configure({ keepTogether: [] }))).toBe('cnovak1')
})

test("a newcomer in the very run that deletes a leaver does not get the leaver's value", async () => {
  const company = await withCy()
  company.put('HR/h1')

  expect(await usernameOfNewcomer(company)).toBe('cnovak1')
  expect(company.names).toEqual(['cleo.novak'])
})

test('an address that was retired whole is still barred once checkMode is localPart', async () => {
  const email = { expression: '$last@old.example' }
  const company = await withCy(email)
  company.put('HR/h1')
  await company.aggregate()

  const moved = { ...USERNAME, neverReuse: true, expression: '$last@new.example', checkMode: 'localPart' }
  company.configure({ uniqueAttributeDefinitions: [ID, NAME, moved] })
  expect(await usernameOfNewcomer(company)).toBe('novak1@new.example')
})

test('a workspace keeps its retired values from one run to the next', async () => {
  const uniqueAttributeDefinitions = [ID, NAME, { ...USERNAME, neverReuse: true }]
  const workspace = workspaceWith({
    'fusion.json': {
      ...SMALL_CONFIG,
      includeIdentities: false,
      deleteEmpty: true,
      uniqueAttributeDefinitions,
    },
  })

  for (const rows of ['1,Wen,Liu\n2,Di,Ray', '2,Di,Ray', '2,Di,Ray\n3,Walt,Liu']) {
    workspace.write('hr.csv', `no,first,last\n${rows}\n`)
    await workspace.fusion('run')
  }
  expect(workspace.rows('out/people.csv')).toContainEqual(expect.objectContaining({ username: 'wliu1' }))
})

test.each([
  ['a UUID', { expression: 'u-$UUID' }, {}, undefined],
  [
    'a number that the sequence has passed',
    { expression: 'u$counter', useIncrementalCounter: true },
    {},
    undefined,
  ],
  [
    'a number that the stored counter has not reached',
    { expression: 'u$counter', useIncrementalCounter: true },
    { username: 0 },
    { username: [entryOf('u1')] },
  ],
])('only what could come again is stored: %s', async (_, definition, counters, expected) => {
  const company = await withCy(definition)
  Object.assign(company.config.fusionState, counters)
  company.put('HR/h1')
  await company.aggregate()
  expect(company.config.retiredValues).toEqual(expected)
})

test("a newcomer's own account does not bring a retired value back", async () => {
  const company = await withCy()
  company.put('HR/h1')
  await company.aggregate()
  company.put('HR/h2', named('Cleo Novak', { username: 'cnovak' }))
  await company.aggregate()
  expect(company.person('cleo.novak').username).toBe('cnovak1')
})
