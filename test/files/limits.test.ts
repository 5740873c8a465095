import { truncateSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LIMITS, PAST_LIMIT } from '../../src/files/limits'
import { readTable, tableIn } from '../../src/files/table'
import { opened, refusalOf } from '../support/opening'
import { workspaceWith } from '../support/workspace'
import { workbook } from './xlsx-writer'

const WANTED = { required: ['no'] }
const read = (content) => tableIn({ path: 'hr', shown: 'hr' }, Buffer.from(content), WANTED)
const names = (count) => ['no', ...Array.from({ length: count - 1 }, (_, at) => `c${at}`)]
const nested = (depth) => `{"no": 1, "a": ${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`

/** The size stands 22 bytes before the part's name in the archive's directory. */
function declaringSize(size) {
  const bytes = workbook({ A: [['no'], ['1']] })
  bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/sheet0.xml') - 22)
  return bytes
}

test.each([
  ['rowLength', () => `no\n${','.repeat(LIMITS.rowLength + 1)}`],
  ['cellLength', () => `no\n${'x'.repeat(LIMITS.cellLength + 1)}`],
  ['cellLength', () => JSON.stringify({ no: 'x'.repeat(LIMITS.cellLength + 1) })],
  ['cellLength', () => workbook({ A: [['no'], ['x'.repeat(LIMITS.cellLength + 1)]] })],
  ['rows', () => `no${'\n'.repeat(LIMITS.rows + 1)}`],
  ['columns', () => names(LIMITS.columns + 1).join()],
  [
    'columns',
    () =>
      names(LIMITS.columns + 1)
        .map((name) => `{"${name}": 1}`)
        .join('\n'),
  ],
  ['columns', () => workbook({ A: [['no', { xml: '<c r="XFD1"><v>1</v></c>' }]] })],
  [
    'cells',
    () =>
      `${JSON.stringify(Object.fromEntries(names(2000).map((name) => [name, 1])))}${'\n{"no": 1}'.repeat(25_000)}`,
  ],
  ['jsonDepth', () => nested(LIMITS.jsonDepth + 1)],
  ['jsonDepth', () => nested(100_000)],
  ['unpackedBytes', () => declaringSize(LIMITS.unpackedBytes + 1)],
])('a file past the limit on %s is refused (%#)', (limit, content) => {
  expect(refusalOf(() => read(content())).message).toBe(PAST_LIMIT[limit])
})

test('a file at the limits is read', () => {
  expect(read(names(LIMITS.columns).join()).columns).toHaveLength(LIMITS.columns)
  expect(read(`no\n${'x'.repeat(LIMITS.cellLength)}`).rows).toHaveLength(1)
  expect(read(nested(LIMITS.jsonDepth)).rows).toHaveLength(1)
  expect(read(`${'Title\n'.repeat(LIMITS.rowsAboveHeader)}no,a\n1,2`).rows).toHaveLength(1)
})

test('a workbook that unpacks to more than it declares is refused', () => {
  expect(refusalOf(() => read(declaringSize(10))).message).toContain('damaged')
})

test('a file that is too large is refused', () => {
  const path = workspaceWith().path('hr.csv')
  truncateSync(path, LIMITS.fileBytes + 1)

  expect(refusalOf(() => readTable({ path, shown: 'hr.csv' }, WANTED)).message).toBe(PAST_LIMIT.fileBytes)
})

test('a config that is nested too deeply is refused', () => {
  expect(refusalOf(() => opened({ 'fusion.json': nested(100_000) })).message).toBe(PAST_LIMIT.jsonDepth)
})
