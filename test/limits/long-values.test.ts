// Each value nearly fits a pattern, and is longer than any that ISC would store.
// A pattern that backtracked over it would take minutes, so these tests need no stopwatch.
import { expect, test } from 'vitest'
import { merge } from '../../src/map/merge'
import { provesSameness } from '../../src/match/exactness'
import { isValidDate, toDate } from '../../src/values/dates'
import { properName } from '../../src/values/person-name'
import { formatPhone } from '../../src/values/phone'
import { collapseSpaces, cut, fold } from '../../src/values/text'
import { normalizeAddress, parseAddress } from '../../src/values/us-address'
import { readWrittenDate } from '../../src/values/written-date'

const LENGTH = 300_000

test.each([
  ['', ' '],
  ['', 'a'],
  ['', '0'],
  ['', '['],
  ['[', 'a'],
  ['', '[a] '],
  ['', "o'"],
  ['', 'jan'],
  ['a,', ' '],
  ['', '12345 '],
  ['May', ' '],
  ['1 May', ' '],
  ['1/1/1900 ', '1'],
  ['19000101', '0'],
  ['2001-01-01T', '1:'],
  ['2001-01-01 10:00', ' '],
  ['2001-01-01 10:00:00.', '1'],
])('%j and then %j without end is read to the end', (start, repeated) => {
  const text = `${start.padEnd(LENGTH, repeated)}\n!x9x`

  expect(readWrittenDate(text, { now: 0 })).toBeUndefined()
  expect(isValidDate(toDate(text))).toBe(false)
  expect(formatPhone(text, 'US')).toBeUndefined()
  expect(parseAddress(text).state).toBeNull()
  expect(provesSameness([])(text, `${text}y`)).toBe(false)
  expect(provesSameness([])(text, text)).toBeTypeOf('boolean')

  // Compared as booleans, since a failure would otherwise print the whole value.
  expect(normalizeAddress(text) === text.trim()).toBe(true)
  expect(merge('first', [text]) === text).toBe(true)
  expect(fold(properName(text)) === collapseSpaces(text).toLowerCase()).toBe(true)
  expect(cut(text, LENGTH).length).toBe(LENGTH)
})
