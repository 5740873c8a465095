import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Columns, levelOf } from '../../../src/match/learned/columns'
import { countEdits } from '../../../src/match/learned/edits'
import { detectKind } from '../../../src/match/learned/kinds'
import { plainParts } from '../../../src/match/learned/plain-forms'

function levelBetween(kind, a, b, matchNicknames = []) {
  const columns = new Columns(
    [{ attribute: 'value', kind }],
    {
      placeholderValues: ['pending'],
      matchNicknames,
    },
    Date.now(),
  )
  const [column] = columns.all
  const [xs, ys] = [a, b].map((value) => columns.valuesIn(columns.profileOf({ value }), column.at))
  const levels = xs.flatMap((x) => ys.map((y) => levelOf(column, x, y)))
  return column.scale.levels.find((level) => levels.includes(level)) ?? 'missing'
}

test.each([
  ['givenName', 'JOSÉ', 'jose', 'same'],
  ['givenName', 'Dr. Anne-Marie', 'Anne Marie', 'same'],
  ['givenName', 'Bill', 'William', 'nickname'],
  ['givenName', 'Vickie', 'Victoria', 'nickname'],
  ['givenName', 'Jonh', 'John', 'oneEdit'],
  ['givenName', 'J.', 'John', 'initial'],
  ['givenName', 'James', 'Jill', 'firstLetter'],
  ['givenName', 'Mrs', 'Jill', 'missing'],
  ['familyName', 'Иванов', 'Ivanov', 'same'],
  ['familyName', "O'Neil", 'ONeil', 'same'],
  ['familyName', 'Lind Jr.', 'Lind', 'same'],
  ['familyName', 'Lind-Berg', 'Berg', 'wordsWithin'],
  ['familyName', 'N/A', 'N/A', 'missing'],
  ['familyName', 'Pending', 'Pending', 'missing'],
  ['date', '1988-04-23', '23/04/1988', 'same'],
  ['date', '23-APR-1988', '19880423', 'same'],
  ['date', '1988-04-07', '1988-07-04', 'swapped'],
  ['date', '1988', '1988-07-04', 'within'],
  ['date', '00/07/1988', '1988-07-04', 'within'],
  ['date', '1988-04-32', '1988-04-23', 'oneEdit'],
  ['date', '1961-04-23', '1988-04-23', 'sameDayAndMonth'],
  ['date', '1900-01-01', '1900-01-01', 'missing'],
  ['identifier', '004711', '4711', 'same'],
  ['phone', '+44 20 7946 0018', '(020) 7946-0018 ext. 4', 'same'],
  ['code', 'SW1A 1AA', 'sw1a 9zx', 'sameFirstHalf'],
  ['email', 'SMTP:Mara@Example.com', 'mara@example.com', 'same'],
  ['email', 'mara@example.com', 'mara@mail.test', 'sameLocalPart'],
  ['email', 'mara@example.com', 'theo@example.com', 'sameDomain'],
  ['address', '12 Mill Rd', '12 Mill Road', 'same'],
])('%s: %s against %s is %s', (kind, a, b, level) => {
  expect([levelBetween(kind, a, b), levelBetween(kind, b, a)]).toEqual([level, level])
})

test('a setting adds nicknames', () => {
  expect(levelBetween('givenName', 'Sepp', 'Giuseppino')).toBe('different')
  expect(levelBetween('givenName', 'Sepp', 'Giuseppino', ['Giuseppino, Sepp'])).toBe('nickname')
})

test.each([
  ['Ada M. van Lind', { given: ['ada'], family: 'van lind', others: 'm' }],
  ['van Lind, Ada M.', { given: ['ada'], family: 'van lind', others: 'm' }],
  ['Prof. Ada Lind-Berg, Jr.', { given: ['ada'], family: 'lind berg', others: '' }],
])('the full name %s is split', (name, parts) => {
  expect(plainParts(name, 'full')).toMatchObject(parts)
})

test.each([
  ['givenName', ['Mara'], 'givenName'],
  ['LAST_NAME', ['Lind'], 'familyName'],
  ['displayName', ['Mara Lind'], 'fullName'],
  ['managerName', ['Mara Lind'], 'text'],
  ['employeeNumber', ['19880423', '19880424'], 'identifier'],
  ['costCenterId', ['7', '7', '7', '8', '8'], 'code'],
  ['a', ['1988-04-23', '1990-01-12'], 'date'],
  ['b', ['mara@example.com'], 'email'],
  ['c', ['+47 555 01 234'], 'phone'],
  ['d', ['12 Mill Road'], 'address'],
  ['e', ['William', 'Elizabeth'], 'givenName'],
  ['f', ['Finance', 'Legal'], 'text'],
])('%s with the values %j is of the kind %s', (attribute, values, kind) => {
  expect(detectKind(attribute, values)).toBe(kind)
})

function editsByTable(a, b) {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  )
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const replaced = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1])
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        replaced,
        isSwap ? table[i - 2][j - 2] + 1 : Infinity,
      )
    }
  }
  return table[a.length][b.length]
}

test('edits are counted as the textbook counts them', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c', 'я'), maxLength: 32, size: 'max' })
  const property = fc.property(text, text, fc.nat(33), (a, b, most) => {
    expect(countEdits(a, b, most)).toBe(Math.min(editsByTable(a, b), most + 1))
  })
  fc.assert(property, { seed: 7, numRuns: 500 })
})

test('one edit in a long text is one edit', () => {
  const long = 'the quick brown fox jumps over the lazy dog, twice a day'
  expect(countEdits(long, long.replace('lazy', 'lzay'), 2)).toBe(1)
  expect(countEdits(long, long.slice(1), 2)).toBe(1)
})
