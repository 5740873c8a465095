// Each quick way through the learned model, held to the long one.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { BlockingIndex } from '../../../src/match/learned/blocking-index'
import { dateDigits } from '../../../src/match/learned/date-digits'
import { Dictionary } from '../../../src/match/learned/dictionary'
import { countEdits, editsBetween } from '../../../src/match/learned/edits'
import { parsedParts, plainParts } from '../../../src/match/learned/plain-forms'
import { KNOWN, crowdWith, knownPeople } from '../../support/crowd'

test('the bound from the characters rules out no pair that is near', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c', 'd', '1', 'я'), minLength: 1, maxLength: 12 })
  const property = fc.property(text, text, fc.nat(6), (a, b, most) => {
    const dictionary = new Dictionary()
    expect(editsBetween(dictionary, dictionary.idOf(a), dictionary.idOf(b), most)).toBe(
      countEdits(a, b, most),
    )
  })
  fc.assert(property, { seed: 3, numRuns: 3000 })
})

test('a name of plain words is read as the parser reads it', () => {
  const word = fc.constantFrom(
    ...'Ada lind Mary Ann y Ben van Dr Ma Jr Junior Unknown Al Bo MD J Li'.split(' '),
  )
  const field = fc.constantFrom('full', 'given', 'family')
  const property = fc.property(fc.array(word, { minLength: 1, maxLength: 5 }), field, (words, kind) => {
    expect(plainParts(words.join(' '), kind)).toEqual(parsedParts(words.join(' '), kind))
  })
  fc.assert(property, { seed: 3, numRuns: 3000 })
})

test('a date in ISO form has the digits that it has with a space before it', () => {
  const part = (most, length) => fc.nat(most).map((number) => String(number).padStart(length, '0'))
  const property = fc.property(part(2999, 4), part(40, 2), part(40, 2), (...parts) => {
    expect(dateDigits(parts.join('-'), { now: 0 })).toBe(dateDigits(` ${parts.join('-')}`, { now: 0 }))
  })
  fc.assert(property, { seed: 3, numRuns: 3000 })
})

function rowsLike(index, keys, count) {
  const rows = []
  index.visitRowsLike(keys, count, (row) => rows.push(row) > 0)
  return rows
}

test('the index finds rows by their rarest keys, and ignores a key that many hold', () => {
  const index = new BlockingIndex()
  for (let row = 0; row < 2000; row++) index.add(row, [-1, 10_000 + row, row >> 2])

  expect(rowsLike(index, [-1], 10)).toEqual([])
  expect(rowsLike(index, [-1, 11_234, 5], 3)).toEqual([1234, 23, 22])
})

test('the index finds all who hold a key, each once, until too many do', () => {
  const holdings = fc.array(fc.array(fc.integer({ min: -6, max: 6 }), { maxLength: 5 }), {
    maxLength: 400,
    size: 'max',
  })
  const property = fc.property(holdings, fc.integer({ min: -6, max: 6 }), (keysByRow, key) => {
    const index = new BlockingIndex()
    for (const [row, keys] of [...keysByRow.entries(), ...keysByRow.entries()])
      index.add(row, [...keys, row + 1000])

    const holders = keysByRow.flatMap((keys, row) => (keys.includes(key) ? [row] : []))
    const found = rowsLike(index, [key, key], 100)
    expect(found.toSorted((a, b) => a - b)).toEqual(holders.length > 48 ? [] : holders)
  })
  fc.assert(property, { seed: 3, numRuns: 100 })
})

test('an aggregation that keeps no evidence for its links sends the same accounts, forms and emails', async () => {
  const numbers = fc.uniqueArray(fc.nat(KNOWN - 1), { minLength: 6, maxLength: 6 })

  for (const chosen of fc.sample(numbers, { seed: 3, numRuns: 3 })) {
    // Each is a sure match until its other account, or a newcomer who is just like it, is seen.
    const people = knownPeople()
    const accounts = Object.fromEntries(
      chosen.flatMap((number, at) => [
        [`x${at}`, people[`u${number}`]],
        [`y${at}`, { ...people[`u${number}`], $identity: `u${number}` }],
      ]),
    )
    const outcomes = []
    for (const looksIntoPlan of [true, false]) {
      const company = await crowdWith({ accounts, config: { uniqueAttributeDefinitions: [] } })
      const outputs = await company.command('std:account:list', {}, { observer: { looksIntoPlan } })
      const inputs = [...company.tenant.formInstances.values()].map(({ formInput }) =>
        JSON.stringify(formInput),
      )
      outcomes.push({
        accounts: outputs.map(({ attributes }) => ({ ...attributes, reviews: attributes.reviews.length })),
        forms: inputs.toSorted(),
        emails: company.tenant.emails
          .map(({ body }) => body.replace(/(https?:\/\/|127\.0\.0\.1)[^"< ]*/g, ''))
          .toSorted(),
      })
    }
    expect(outcomes[0].forms.filter((form) => form.includes('::x')).length).toBeGreaterThan(0)
    expect(outcomes[1]).toEqual(outcomes[0])
  }
})
