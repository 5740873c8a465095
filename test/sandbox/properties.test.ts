import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quote } from '../../src/isc/quote'
import { ApiError } from '../../src/sandbox/api-error'
import { unquote } from '../../src/sandbox/conditions'
import { compileFilter } from '../../src/sandbox/filters'
import { compileSearch } from '../../src/sandbox/search-query'

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 12, numRuns: 300 })

const FIELDS = ['a', 'b', 'c']
const filter = (text) => compileFilter(text, FIELDS)
const awkward = fc.string({
  unit: fc.constantFrom('"', '\\', '(', ')', ',', ':', '*', '?', '.', '$', ' ', '\n', ' or ', 'a', 'é', '😀'),
  maxLength: 8,
})

test('a quoted value finds itself and nothing else, in both languages', () => {
  holds(awkward, awkward, (value, other) => {
    expect(unquote(quote(value))).toBe(value)

    const queries = [
      filter(`a eq ${quote(value)}`),
      filter(`a in (${quote(value)})`),
      compileSearch(`a.exact:${quote(value)}`),
    ]
    for (const finds of queries) {
      expect(finds({ a: value })).toBe(true)
      expect(finds({ a: other })).toBe(other === value)
    }
  })
})

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 4 },
    fc.record({ field: fc.constantFrom(...FIELDS) }),
    fc.record({ not: tie('condition') }),
    fc.record({ word: fc.constantFrom('and', 'or'), left: tie('condition'), right: tie('condition') }),
  ),
}))

function isMet({ field, not, word, left, right }, row) {
  if (field) return row[field] === 'yes'
  if (not) return !isMet(not, row)
  return word === 'and' ? isMet(left, row) && isMet(right, row) : isMet(left, row) || isMet(right, row)
}

/** With only the brackets that precedence calls for. */
function written({ field, not, word, left, right }, language, within = 'or') {
  if (field) return language.term(field)
  if (not) return `${language.word('not')} ${written(not, language, 'not')}`

  const text = `${written(left, language, word)} ${language.word(word)} ${written(right, language, word)}`
  return within === 'or' || within === word ? text : `(${text})`
}

const LANGUAGES = [
  { name: 'filter', compile: filter, term: (field) => `${field} eq "yes"`, word: (word) => word },
  {
    name: 'search',
    compile: compileSearch,
    term: (field) => `${field}:yes`,
    word: (word) => word.toUpperCase(),
  },
]

test.each(LANGUAGES)('a $name means what its and, or, not and brackets say', (language) => {
  const answer = fc.constantFrom('yes', 'no', null)
  holds(condition, fc.record({ a: answer, b: answer, c: answer }), (tree, row) => {
    expect(language.compile(written(tree, language))(row)).toBe(isMet(tree, row))
  })
})

test.each(LANGUAGES)('scraps make a $name that works, or a refusal that quotes it', ({ compile }) => {
  const scrap = fc.constantFrom(
    'a',
    ' ',
    ' eq ',
    ' in ',
    'NOT ',
    ' and ',
    '"x"',
    '"',
    '\\',
    '(',
    ')',
    ':',
    '*',
    '[',
  )
  holds(fc.string({ unit: scrap, maxLength: 7 }), (text) => {
    let finds
    try {
      finds = compile(text)
    } catch (error) {
      return error instanceof ApiError && error.message.includes(text)
    }
    return typeof finds({ a: 'x' }) === 'boolean'
  })
})
