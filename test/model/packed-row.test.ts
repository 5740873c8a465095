import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PackedRow, changedRow, packedRow } from '../../src/model/packed-row'

test('attributes come back as they went in, long after they were packed', () => {
  const anyText = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\ud800', '李'.repeat(30_000)))
  const anyAttributes = fc.dictionary(
    fc.string(),
    fc.oneof(anyText, fc.array(anyText), fc.integer(), fc.boolean(), fc.constant(null)),
  )
  const all = fc.sample(anyAttributes, { seed: 1, numRuns: 200 })
  const rows = all.map((attributes) => new PackedRow(attributes))

  expect(rows.map(({ attributes }) => Object.entries(attributes))).toEqual(all.map(Object.entries))
})

test('a changed row keeps its attributes, and leaves the first as it was', () => {
  const row = packedRow({ id: 'a', disabled: false }, { last: 'Jensen' })
  const changed = changedRow(row, { disabled: true })

  expect([changed.id, changed.disabled, changed.attributes, row.disabled]).toEqual([
    'a',
    true,
    { last: 'Jensen' },
    false,
  ])
})
