import { expect, test } from 'vitest'
import { compileFilter } from '../../src/sandbox/filters'
import { compileSearch } from '../../src/sandbox/search-query'
import { companyWith } from '../support/company'

const ROW = { name: 'Mara "M" Jensen', off: false, attributes: { site: 'New York', teams: ['red', 'blue'] } }

test.each([
  ['name sw "mara" and off eq false', true],
  [String.raw`name eq "Mara \"M\" Jensen"`, true],
  ['not (name co "jens") or off eq true', false],
  ['name in ("a", "b") or pr off', true],
])('the filter %s is %s', (filter, expected) => {
  expect(compileFilter(filter, ['name', 'off'])(ROW)).toBe(expected)
})

test.each(['salary gt 5', 'name eq mara', 'name is "x"', '(name eq "x"', 'name eq "x" name'])(
  'the filter %s is refused',
  (filter) => {
    expect(() => compileFilter(filter, ['name'])).toThrow('cannot read the filter')
  },
)

test.each([
  ['*', true],
  ['attributes.site:york AND attributes.teams:bl*', true],
  ['attributes.site.exact:"new york"', false],
  ['attributes.site:(Oslo OR "New York") AND NOT attributes.teams:green', true],
  ['name:theo name:mara', true],
  ['_exists_:attributes.desk', false],
])('the search %s is %s', (query, expected) => {
  expect(compileSearch(query)(ROW)).toBe(expected)
})

test.each(['@accounts(source.name:HR)', 'created:[2020 TO 2021]', '-name:x'])(
  'the search %s is refused, not misread',
  (query) => {
    expect(() => compileSearch(query)).toThrow('cannot read the search query')
  },
)

test('the sandbox listens on loopback, and wants its token', async () => {
  const { baseurl } = (await companyWith()).sandbox.connection

  expect(new URL(baseurl).hostname).toBe('127.0.0.1')
  expect((await fetch(`${baseurl}/v2025/accounts`)).status).toBe(401)
})
