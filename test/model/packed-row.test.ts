import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PackedRow, RowMaker, changedRow } from '../../src/model/packed-row'
import { storeAggregation } from '../../src/sandbox/ingest'
import { LINK_EXACT, companyWith, named } from '../support/company'

test('attributes come back as they went in, long after they were packed', () => {
  const anyText = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('\ud800', '李'.repeat(30_000), '', 'a\u001f1\u001fb', '12', '"x"', '\ufeff'),
  )
  const anyAttributes = fc.dictionary(
    fc.oneof(fc.string(), fc.constantFrom('__proto__', 'constructor', '\u001f')),
    fc.oneof(anyText, fc.array(anyText), fc.integer(), fc.boolean(), fc.constant(null)),
  )
  const all = fc.sample(anyAttributes, { seed: 1, numRuns: 200 })
  const rows = all.map((attributes) => new PackedRow(attributes, true))

  expect(rows.map(({ attributes }) => Object.entries(attributes))).toEqual(all.map(Object.entries))
})

test('a changed row keeps its attributes, and leaves the first as it was', () => {
  const row = new RowMaker(0).make({ id: 'a', disabled: false }, { last: 'Jensen' })
  const changed = changedRow(row, { disabled: true })

  expect([changed.id, changed.disabled, changed.attributes, row.disabled]).toEqual([
    'a',
    true,
    { last: 'Jensen' },
    false,
  ])
})

test('an aggregation gives the same accounts whether or not its rows are packed', async () => {
  const crowd = (from, until) =>
    Object.fromEntries(
      Array.from({ length: until - from }, (_, at) => [`p${at}`, named(`Sam ${(from + at).toString(3)}x`)]),
    )

  async function afterTwoRuns(rowsLeftUnpacked) {
    const company = await companyWith({
      config: LINK_EXACT,
      identities: crowd(0, 40),
      sources: { HR: crowd(30, 50) },
    })
    storeAggregation(
      company.tenant,
      await company.command('std:account:list', {}, { rows: new RowMaker(rowsLeftUnpacked) }),
    )
    const outputs = await company.command('std:account:list', {}, { rows: new RowMaker(rowsLeftUnpacked) })
    return outputs.map(({ attributes }) => ({ ...attributes, reviews: attributes.reviews.length }))
  }

  expect(await afterTwoRuns(0)).toEqual(await afterTwoRuns(Infinity))
})
