import { expect, test } from 'vitest'
import { companyWith, named } from '../support/company'

test('test-connection answers {} and writes nothing', async () => {
  const company = await companyWith()

  expect(await company.command('std:test-connection')).toEqual([{}])
  expect(company.writes).toEqual([])
})

test.each([
  [{ sources: [{ name: 'hr' }] }, /sources\[0\].name: ISC has no source named "hr".*Did you mean "HR"/],
  [{ spConnectorInstanceId: 'another' }, /Fusion source was not found/],
  [{ clientSecret: 'wrong-secret' }, /^(?!.*wrong-secret).*HTTP 401.*clientSecret/],
])('test-connection explains %j', async (settings, message) => {
  const company = await companyWith()
  const config = { ...company.config, ...company.sandbox.connection, ...settings }

  await expect(company.command('std:test-connection', {}, { config })).rejects.toThrow(message)
})

test('a secret that ISC echoes reaches neither the error nor the log', async () => {
  const company = await companyWith({ config: { logLevel: 'debug' } })
  const { clientSecret } = company.sandbox.connection
  company.faults.push(() => Response.json({ error: `Could not handle ${clientSecret}` }, { status: 500 }))
  const error = await company.command('std:test-connection').catch((thrown) => thrown)

  expect(error.message).toContain('Could not handle [hidden]')
  expect(JSON.stringify([error.problems, company.logged])).not.toContain(clientSecret)
})

test('discovery lists standard, source, mapped and defined attributes, once each', async () => {
  const company = await companyWith({
    config: {
      attributeMaps: [
        { newAttribute: 'phones', existingAttributes: ['tel', 'cell'], attributeMerge: 'list' },
      ],
      normalAttributeDefinitions: [{ name: 'title', expression: '$job' }],
    },
    sources: {
      HR: { h1: named('Wen Liu', { Mail: 'a', NAME: 'b', statuses: 'c' }) },
      AD: { a1: { mail: 'a' } },
    },
  })
  const { attributes, ...schema } = await company.discoverSchema()

  expect(schema).toEqual({ identityAttribute: 'id', displayAttribute: 'name', groupAttribute: 'actions' })
  expect(attributes.slice(0, 4)).toMatchObject([
    { name: 'name' },
    { name: 'id' },
    { name: 'history' },
    { name: 'statuses', multi: true, entitlement: true },
  ])
  expect(attributes.slice(12)).toMatchObject([
    { name: 'first' },
    { name: 'last' },
    { name: 'Mail', description: 'Mail from HR' },
    { name: 'phones', multi: true, description: 'Created from tel, cell' },
    { name: 'title', multi: false },
  ])
  expect(company.logged.at(-1)).toMatch(/warn: Source "AD" has "mail", which the schema spells "Mail"/)
})
