// The parts of the pages that need no browser.
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { withoutFormulaGuard } from '../../src/model/spreadsheet'
import { bandOf, mistakeOf, stopsOf } from '../../src/ui/report/bands'
import { csvOf } from '../../src/ui/report/csv'
import { differences } from '../../src/ui/shared/differences'
import { NO_FILTER, applyFilter } from '../../src/ui/shared/filter'

const marked = (text, other) =>
  differences(text, other)
    .map((stretch) => (stretch.differs ? `[${stretch.text}]` : stretch.text))
    .join('')

test.each([
  ['Daniela', 'Daniel', 'Daniel[a]'],
  ['SMITH', 'smith', 'SMITH'],
  ['1990-04-02', '1990-05-02', '1990-0[4]-02'],
  ['José', 'Jose', 'Jos[é]'],
  ['Peggy', 'Margaret', '[Peggy]'],
])('%s beside %s is marked %s', (text, other, expected) => {
  expect(marked(text, other)).toBe(expected)
})

test('marking keeps the text whole', () => {
  const anyText = fc.string({ unit: fc.constantFrom('a', 'B', 'İ', '😀', ' ') })
  const isWhole = (text, other) => marked(text, other).replace(/[[\]]/g, '') === text

  fc.assert(fc.property(anyText, anyText, isWhole), { seed: 1 })
})

test('an exported cell is never a formula, and reads back as it was', () => {
  const anyText = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n\'",;a '.split('')) })
  const property = fc.property(anyText, (accountName) => {
    const [row] = parse(csvOf([{ accountName, disagrees: [] }]), { columns: true, record_delimiter: '\n' })

    expect(row.account_name).not.toMatch(/^[=+\-@\t\r]/)
    expect(withoutFormulaGuard(row.account_name)).toBe(accountName)
  })
  fc.assert(property, { seed: 1 })
})

test('a filter takes words in any order and without accents, a facet and a range', () => {
  const rows = [
    { name: 'Jörg Müller', source: 'HR', score: 90 },
    { name: 'Anna Muller', source: 'AD', score: null },
  ]
  const filtering = {
    facets: [{ name: 'Source', choicesOf: ({ source }) => [source] }],
    scoreOf: ({ score }) => score,
    textsOf: ({ name }) => [name],
  }
  const found = (filter) =>
    applyFilter(rows, { ...NO_FILTER, ...filter }, filtering).map(({ source }) => source)

  expect(found({ search: 'MULLER' })).toEqual(['HR', 'AD'])
  expect(found({ search: 'muller jorg' })).toEqual(['HR'])
  expect(found({ search: 'muller', chosen: { Source: 'AD' } })).toEqual(['AD'])
  expect([found({ least: '90', most: '90' }), found({ most: '89' })]).toEqual([['HR'], []])
})

test.each([
  [{ best: 29.99, ceiling: 'link', truth: 'same' }, 'none', 'Missed match'],
  [{ best: 30, ceiling: 'link', truth: 'nobody' }, 'review', 'Wrong match'],
  [{ best: 99, ceiling: 'link', truth: 'same' }, 'link', undefined],
  [{ best: 99.9, ceiling: 'review', truth: null }, 'review', undefined],
  [{ best: 95, ceiling: 'link', truth: 'nobody', bestIdentity: null }, 'review', undefined],
  [{ best: null, outcome: 'linked', truth: 'other' }, null, 'Wrong match'],
])('at 30 and 99, %j is in the band %s', (row, band, mistake) => {
  expect([bandOf(row, [30, 99]), mistakeOf(row, band)]).toEqual([band, mistake])
})

test('a threshold between two bars gets a bar of its own', () => {
  expect(stopsOf({ kind: 'score', floor: 98, thresholds: [{ value: 98.5 }] })).toEqual([0, 98, 98.5, 99, 100])
})
