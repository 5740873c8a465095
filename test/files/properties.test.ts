import AdmZip from 'adm-zip'
import { stringify } from 'csv-stringify/sync'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { toCsv } from '../../src/files/csv'
import { tableIn } from '../../src/files/table'
import { FusionError } from '../../src/model/fusion-error'
import { withoutFormulaGuard } from '../../src/model/spreadsheet'
import { workbook } from './xlsx-writer'

const SEEDED = { seed: 20240501, numRuns: 200 }
const FILE = { path: 'data', shown: 'data' }
const read = (content) => tableIn(FILE, Buffer.from(content), { required: ['id'] })

const textOf = (pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 })
const AWKWARD = [
  ',',
  ';',
  '\t',
  '|',
  '"',
  "'",
  '\n',
  ' ',
  '\\',
  '<',
  '&',
  '{',
  '0',
  '7',
  'id',
  'é',
  '李',
  '😀',
  '_x0041_',
]
const cells = textOf(AWKWARD).map((text) => text.trim())

const tables = fc
  .uniqueArray(
    textOf(['a', 'b', ',', ';', 'é']).map((name) => `c${name}`),
    { maxLength: 4 },
  )
  .chain((others) =>
    fc
      .array(fc.array(cells, { minLength: others.length, maxLength: others.length }), {
        minLength: 1,
        maxLength: 5,
      })
      .map((rows) => [['id', ...others], ...rows.map((row, at) => [`00${at}`, ...row])]),
  )

const objectsOf = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])))
const WRITERS = {
  commas: (grid) => stringify(grid),
  semicolons: (grid) =>
    stringify(grid, { delimiter: ';', record_delimiter: '\r\n', quoted_match: /\n/, bom: true }),
  tabs: (grid) => iconv.encode(stringify(grid, { delimiter: '\t' }), 'utf-16'),
  'quoted tabs': (grid) => stringify(grid, { delimiter: '\t', quoted: true }),
  JSON: (grid) => JSON.stringify(objectsOf(grid), null, 1),
  'JSON Lines': (grid) =>
    objectsOf(grid)
      .map((row) => JSON.stringify(row))
      .join('\n'),
  xlsx: (grid) => workbook({ Data: grid }),
}

function expectTableOrRefusal(content) {
  let table
  try {
    table = read(content)
  } catch (error) {
    expect(error).toBeInstanceOf(FusionError)
    return
  }
  expect(table.rows.filter((row) => row.cells.length !== table.columns.length)).toEqual([])
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 })
function edited(content, changes) {
  const bytes = Buffer.from(content)
  for (const [at, byte] of changes) bytes[at % bytes.length] = byte
  return bytes
}

test.each(Object.entries(WRITERS))('a table written with %s reads back the same', (_, write) => {
  fc.assert(
    fc.property(tables, (grid) => {
      const { columns, rows } = read(write(grid))
      expect([columns, ...rows.map((row) => row.cells)]).toEqual(grid)
    }),
    SEEDED,
  )
})

test.each(Object.entries(WRITERS))('a damaged file of %s gives a table or a refusal', (_, write) => {
  fc.assert(
    fc.property(tables, edits, fc.nat(40), (grid, changes, cut) => {
      const bytes = edited(write(grid), changes)
      expectTableOrRefusal(bytes)
      expectTableOrRefusal(bytes.subarray(0, -cut))
    }),
    { ...SEEDED, numRuns: 100 },
  )
})

test('a workbook with damaged XML gives a table or a refusal', () => {
  const row = ['1', { number: 32393, format: 'yyyy' }, { number: 5, format: '000' }]
  const whole = workbook({ Data: [['id', 'a', 'b'], row] })

  fc.assert(
    fc.property(fc.nat(4), edits, (part, changes) => {
      const zip = new AdmZip(whole)
      const entry = zip.getEntries()[part]
      entry.setData(
        edited(
          entry.getData(),
          changes.map(([at, byte]) => [at, byte % 128]),
        ),
      )
      expectTableOrRefusal(zip.toBuffer())
    }),
    SEEDED,
  )
})

test('any bytes give a table or a refusal', () => {
  const starts = fc.constantFrom(
    '',
    'id,a\n',
    'sep=',
    '[{',
    '{"id":',
    'PK\x03\x04',
    '\xff\xfe',
    '\xff\xfe\0\0',
  )
  const rests = fc.oneof(
    fc.uint8Array({ maxLength: 60 }),
    textOf(AWKWARD).map((text) => Buffer.from(text)),
  )

  fc.assert(
    fc.property(starts, rests, (start, rest) =>
      expectTableOrRefusal(Buffer.concat([Buffer.from(start, 'latin1'), rest])),
    ),
    { ...SEEDED, numRuns: 1000 },
  )
})

test('no cell that we write is a formula, and the guard comes off again', () => {
  fc.assert(
    fc.property(textOf(['=', '+', '-', '@', '＝', "'", '"', ',', '\t', '1', 'a']), (written) => {
      const value = written.trimEnd()
      const [, cell] = read(toCsv(['id', 'value'], [['1', value]])).rows[0].cells

      expect(cell).not.toMatch(/^[=+\-@＝]/)
      expect(withoutFormulaGuard(cell)).toBe(value)
    }),
    { ...SEEDED, numRuns: 1000 },
  )
})
