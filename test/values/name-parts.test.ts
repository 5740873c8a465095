import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NAME_PARTS, namePartReader, parseName } from '../../src/values/name-parts'
import { format, op, transform } from '../support/languages'
import { render } from '../support/render'

const partsOf = (text, field?) =>
  Object.fromEntries(Object.entries(NAME_PARTS).map(([part, read]) => [part, read(parseName(text, field))]))

test.each([
  [
    'Ada M. van Lind',
    { given: 'Ada', middle: 'M.', family: 'van Lind', particles: 'van', bareFamily: 'Lind' },
  ],
  ['van Lind, Ada M.', { given: 'Ada', middle: 'M.', family: 'van Lind' }],
  ['Lind, Ada van', { givenNames: 'Ada', family: 'van Lind' }],
  ['Okafor, Chidi M., MD', { given: 'Chidi', family: 'Okafor', credentials: 'MD' }],
  ['Chidi Okafor, RN, BSN', { given: 'Chidi', family: 'Okafor', credentials: 'RN, BSN' }],
  ['Chidi Okafor M.D.', { givenNames: 'Chidi', family: 'Okafor', credentials: 'M.D.' }],
  ['Prof. Dr. Ada Lind-Berg, Jr.', { title: 'Prof. Dr.', family: 'Lind-Berg', generation: 'Jr' }],
  ['Hale Jr., Tom', { given: 'Tom', family: 'Hale', generation: 'Jr' }],
  ['Tom Hale 3rd', { family: 'Hale', generation: 'III' }],
  ['William "Bill" Hale', { given: 'William', inUse: 'Bill', family: 'Hale' }],
  ['William (Bill) Hale', { given: 'William', inUse: 'Bill', notes: '' }],
  ['K E Göran Persson', { given: 'Göran', initials: 'KEG', family: 'Persson' }],
  ['J.R. Hale', { given: 'J.', initials: 'JR', generation: '' }],
  ['Tom Hale (Contractor)', { family: 'Hale', notes: 'Contractor', inUse: 'Tom' }],
  ['Tom Hale - Finance', { family: 'Hale', notes: 'Finance' }],
  ['DUPONT Jean', { given: 'Jean', family: 'DUPONT' }],
  ['Ana Ortega y Gasset', { givenNames: 'Ana', family: 'Ortega y Gasset' }],
  ['Suharto', { given: 'Suharto', family: '' }],
  ['Suharto LNU', { given: 'Suharto', family: '' }],
  ['FNU Suharto', { given: '', family: 'Suharto' }],
  ['Jack Ma', { family: 'Ma', credentials: '' }],
  ['Junior Lima', { given: 'Junior', generation: '' }],
  ['Van Nguyen', { given: 'Van', family: 'Nguyen' }],
  ["Sean O'Neil", { given: 'Sean', family: "O'Neil" }],
])('%s', (text, parts) => expect(partsOf(text)).toMatchObject(parts))

test.each([
  ['given', 'Dr. Mary Ann', { title: 'Dr.', givenNames: 'Mary Ann', family: '' }],
  ['family', 'Ruiz Ortega, MD', { given: '', family: 'Ruiz Ortega', credentials: 'MD' }],
  ['family', '(Contractor)', { family: '', notes: 'Contractor' }],
])('a field of %s names that holds %s', (field, text, parts) => {
  expect(partsOf(text, field)).toMatchObject(parts)
})

test('no part holds a word that the text lacks', () => {
  const word = fc.constantFrom(
    'Ada',
    'LIND',
    'van',
    'Dr.',
    'MD',
    'Jr',
    'M.',
    ',',
    '(x)',
    '"Bo"',
    '-',
    'y',
    '(',
  )
  const holdsOnlyItsWords = (words) => {
    const { generation: _, ...parts } = parseName(words.join(' '))
    const found = Object.values(parts).flat()
    expect(found.filter((each) => !words.join(' ').includes(each))).toEqual([])
  }
  fc.assert(fc.property(fc.array(word, { maxLength: 7 }), holdsOnlyItsWords), { seed: 20, numRuns: 500 })
})

test('all three languages call it', () => {
  const input = 'Okafor, Chidi M., MD'
  expect([
    render('$Normalize.namePart($input, "family")', { input }),
    format('{name | NAME_PART, "family"}', { name: input }),
    transform(op('namePart', { part: 'family' }), { input }),
  ]).toEqual(Array(3).fill('Okafor'))
})

test('an unknown part is refused, with the known ones', () => {
  expect(() => namePartReader('surname')).toThrow(/"surname" is no part of a name.*family/)
})
