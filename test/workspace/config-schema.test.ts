import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { initialValues } from '../../scripts/generated/connector-spec'
import { configSchemaText } from '../../src/workspace/config-schema'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const schema = JSON.parse(configSchemaText())
const validator = z.fromJSONSchema(schema)
const withFile = (entry) => ({ workspace: { sources: { HR: entry } } })

test.each([
  ['the sample', JSON.parse(readFileSync('examples/company/fusion.json', 'utf8'))],
  ["a new source's values", initialValues()],
  ["what ISC's form stores", { deleteEmpty: 'true', fusionAverageScore: '85', attributeMaps: null }],
  ['a range that only guides the form', { requestsPerSecond: 50 }],
  [
    'a transform as an object',
    { normalAttributeDefinitions: [{ name: 'a', expression: { type: 'lower' } }] },
  ],
  ['a pulled file', withFile({ file: 'pulled/hr.jsonl', format: 'isc' })],
])('the schema accepts %s', (_, settings) => {
  expect(validator.safeParse({ ...SMALL_CONFIG, ...settings }).error).toBeUndefined()
})

test.each([
  ['a mistyped key', { fusionAvarageScore: 80 }],
  ['a mistyped key on a card', { sources: [{ name: 'HR', sourcetype: 'record' }] }],
  ['a card without its name', { sources: [{ sourceType: 'record' }] }],
  ['a choice that is none', { attributeMerge: 'last' }],
  ['a number out of range', { fusionAverageScore: 101 }],
  ['a secret', { clientSecret: 'abc' }],
  ['a counter', { fusionState: { id: 4 } }],
  ['a one-shot flag that is on', { reset: true }],
  ['a table without an id', withFile({ file: 'hr.csv' })],
])('the schema marks %s', (_, settings) => {
  expect(validator.safeParse({ ...SMALL_CONFIG, ...settings }).success).toBe(false)
})

test('fusion schema puts it beside the config, which still passes check', async () => {
  const { json, read } = workspaceWith()
  await json('schema')

  expect(JSON.parse(read(JSON.parse(read('fusion.json')).$schema))).toEqual(schema)
  expect(await json('check')).toMatchObject({ exit: 0, warnings: [] })
})
