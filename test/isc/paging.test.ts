import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pageFrom, readAll } from '../../src/isc/paging'

const rowsUpTo = (count) => Array.from({ length: count }, (_, at) => ({ id: String(at).padStart(4, '0') }))

/** `beforePage` may change the rows, as another aggregation would. */
function read(rows, { pageSize, isCounted = true, beforePage = (_number) => {} }) {
  let pages = 0
  return readAll({
    what: 'the test rows',
    pageSize,
    pagesAtOnce: 3,
    keep: (page) => page.map(({ id }) => id),
    async fetch({ offset, limit, count }) {
      beforePage(pages++)
      return { rows: rows.slice(offset, offset + limit), total: isCounted && count ? rows.length : undefined }
    },
  })
}

test('every row is read once, in order, whatever the page size', async () => {
  const isWhole = fc.asyncProperty(
    fc.nat(40),
    fc.integer({ min: 1, max: 12 }),
    fc.boolean(),
    async (count, pageSize, isCounted) => {
      const rows = rowsUpTo(count)
      expect(await read(rows, { pageSize, isCounted })).toEqual(rows.map(({ id }) => id))
    },
  )
  await fc.assert(isWhole, { seed: 1, numRuns: 300 })
})

test('a row that comes or goes during the read hides no other', async () => {
  const change = fc.record({ atPage: fc.nat(6), remove: fc.option(fc.nat(19)), add: fc.option(fc.nat(20)) })

  const hidesNobody = fc.asyncProperty(change, fc.boolean(), async ({ atPage, remove, add }, isCounted) => {
    const rows = rowsUpTo(20)
    const staying = rows.filter((_, at) => at !== remove).map(({ id }) => id)
    const beforePage = (page) => {
      if (page !== atPage) return
      if (remove !== null) rows.splice(remove, 1)
      if (add !== null) rows.splice(add, 0, { id: 'new' })
    }
    expect(await read(rows, { pageSize: 5, isCounted, beforePage })).toEqual(expect.arrayContaining(staying))
  })
  await fc.assert(hidesNobody, { seed: 1, numRuns: 500 })
})

test('a list that keeps shifting fails the read', async () => {
  const rows = rowsUpTo(200)

  await expect(read(rows, { pageSize: 10, beforePage: () => rows.shift() })).rejects.toMatchObject({
    code: 'incomplete-read',
  })
})

test.each([['<html>Maintenance</html>'], [{}], [[null]]])(
  'the reply %j is not taken for an empty page',
  (body) => {
    expect(() => pageFrom('the accounts', body, undefined)).toThrow('is no list')
  },
)
