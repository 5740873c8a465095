import { expect, test } from 'vitest'
import { merge } from '../../src/map/merge'
import { cast } from '../../src/model/cast'
import { companyWith, keyOf, named } from '../support/company'

test.each([
  ['first', ['Legal', 'Tax'], 'Legal'],
  ['first', ['[Tax] [Legal]'], 'Tax'],
  ['first', [0, 'Tax'], 0],
  ['first', ['Porter [weekends]'], 'Porter [weekends]'],
  ['first', ['["json"]'], '["json"]'],
  ['list', ['b', ['a', '', 'B'], '[10] [9]', 'b'], ['10', '9', 'B', 'a', 'b']],
  ['concatenate', ['Tax', '[Legal] [Tax]'], '[Legal] [Tax]'],
  ['concatenate', ['Tax'], '[Tax]'],
  ['list', [], undefined],
])('%s of %j is %j', (how, values, expected) => {
  expect(merge(how, values)).toEqual(expected)
})

test.each([
  [['a', 'b'], { type: 'string' }, 'a, b'],
  [7, { type: 'string', multi: true }, ['7']],
  ['TRUE', { type: 'boolean' }, true],
  ['yes', { type: 'boolean' }, false],
  ['12', { type: 'long' }, 12],
  ['twelve', { type: 'int' }, 0],
  [' ', { type: 'string' }, null],
])('%j as %j is sent as %j', (value, attribute, expected) => {
  expect(cast(value, attribute)).toEqual(expected)
})

async function maraWith(config) {
  const company = await companyWith({
    config,
    identities: { mara: named('Mara Jensen', { desk: 'D4' }) },
    sources: {
      HR: { h1: { $identity: 'mara', unit: 'Tax', phone: ' ', desk: '' } },
      AD: { a1: { $identity: 'mara', ou: 'Legal', phone: '555', main: keyOf('AD/a1') } },
    },
  })
  await company.aggregate()
  return company.person('mara')
}

const TEAM = { newAttribute: 'team', existingAttributes: ['ou', 'unit'] }

test.each([
  [{}, 'Tax'],
  [{ attributeMerge: 'list' }, ['Legal', 'Tax']],
  [{ attributeMerge: 'concatenate' }, '[Legal] [Tax]'],
  [{ attributeMerge: 'source', source: 'AD' }, 'Legal'],
  [{ attributeMerge: 'source', source: 'CRM' }, undefined],
  [{ attributeMerge: 'source', source: '$originSource' }, 'Tax'],
])('a card with %j maps %j', async (card, team) => {
  expect((await maraWith({ attributeMaps: [{ ...TEAM, ...card }] })).team).toEqual(team)
})

test('a blank is no value, and what no account supplies is cleared', async () => {
  const mara = await maraWith({})

  expect([mara.phone, mara.desk]).toEqual(['555', undefined])
})

test.each([
  ['mapped', { attributeMaps: [TEAM, { newAttribute: 'mainAccount', existingAttributes: ['main'] }] }],
  [
    'defined',
    {
      attributeMaps: [TEAM],
      normalAttributeDefinitions: [{ name: 'mainAccount', expression: '$sources.AD[0]._id' }],
    },
  ],
])('a %s main account is read first', async (_, config) => {
  expect(await maraWith(config)).toMatchObject({ mainAccount: keyOf('AD/a1'), team: 'Legal' })
})
