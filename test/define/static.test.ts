import { expect, test } from 'vitest'
import { companyWith, named } from '../support/company'

async function withStatic(definition, attributes) {
  const company = await companyWith({
    config: {
      forceAttributeRefreshEachRun: true,
      normalAttributeDefinitions: [{ name: 'once', static: true, refresh: true, ...definition }],
    },
    sources: { HR: { h1: named('Cy Novak', attributes) } },
  })
  await company.aggregate()
  return company
}

test.each([
  ['$last', {}, 'Novak'],
  ['$last', { once: 'mapped' }, 'mapped'],
  ['$once.toUpperCase()', { once: 'mapped' }, 'MAPPED'],
])('%s on %j gives %s, which neither Map nor a refresh changes', async (expression, attributes, expected) => {
  const company = await withStatic({ expression }, attributes)
  company.put('HR/h1', named('Cy Costa', { once: 'later' }))
  await company.aggregate()
  const [enabled] = await company.command('std:account:enable', { identity: company.person('cy.novak').id })

  expect(company.person('cy.novak')).toMatchObject({ last: 'Costa', once: expected })
  expect(enabled.attributes.once).toBe(expected)
})

test('it runs until it has given a value', async () => {
  const company = await withStatic({ expression: '$hired' }, {})
  for (const hired of ['2024', '2025']) {
    company.put('HR/h1', named('Cy Novak', { hired }))
    await company.configure({ attributeMaps: [{ newAttribute: 'hired' }] }).aggregate()
  }
  expect(company.person('cy.novak').once).toBe('2024')
})

test('one that the schema cannot store is warned of', async () => {
  const company = await withStatic({ expression: '$last' }, {})
  company.configure({ normalAttributeDefinitions: [{ name: 'added', expression: '$last', static: true }] })
  await company.aggregate()

  expect(company.logged.join('\n')).toMatch(/"added" is not in the account schema/)
})
