import { expect, test } from 'vitest'
import { lookupTable } from '../../src/expression/formatter/functions/lookups'

const tableOf = (csv) => lookupTable('codes', { tables: new Map([['codes', csv]]) })

test.each([
  ['commas', 'code,name\nRD,"Research; applied, too"\n,Unknown\n'],
  ['tabs, as pasted from a sheet', 'code\tname\r\nRD\tResearch; applied, too\r\n\tUnknown\r\n\t\r\n'],
  ['semicolons', '\ncode;name\n   \nRD;"Research; applied, too"\n;Unknown\n;\n'],
])('a table may have %s', (_, csv) => {
  const { rows, column } = tableOf(csv)

  expect(column('name')).toBe(1)
  expect(rows).toEqual([
    ['RD', 'Research; applied, too'],
    ['', 'Unknown'],
  ])
})

test('a comma in the header wins', () => {
  expect(tableOf('a;b,c\n1;2,3').rows).toEqual([['1;2', '3']])
})
