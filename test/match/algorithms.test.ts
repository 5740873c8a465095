import fc from 'fast-check'
import { DamerauLevenshteinDistance } from 'natural/lib/natural/distance/index.js'
import { expect, test } from 'vitest'
import { editDistance } from '../../src/match/algorithms/lig3'
import { FAILED, comparerFor } from '../../src/match/comparers'
import { Notices } from '../../src/model/notices'
import { configWith } from '../support/config'

const ALGORITHMS = ['jaro-winkler', 'dice', 'lig3', 'double-metaphone', 'name-matcher']

function scorer(algorithm, customVelocityExpression?) {
  const [rule] = configWith({
    matchingConfigs: [{ attribute: 'name', algorithm, customVelocityExpression }],
  }).matchingConfigs
  const comparer = comparerFor(rule, 0, new Notices())
  return (a, b) => comparer.score(comparer.prepare(a), comparer.prepare(b))
}

test.each([
  // Winkler's published examples.
  ['jaro-winkler', 'MARTHA', 'MARHTA', 96],
  ['jaro-winkler', 'DWAYNE', 'DUANE', 84],
  ['jaro-winkler', 'DIXON', 'DICKSONX', 81],
  ['jaro-winkler', 'OKORO', 'okoro', 0],
  // One pair of four is shared; then two of "aa" against three.
  ['dice', 'night', 'nacht', 25],
  ['dice', 'aaa', 'aaaa', 80],
  ['dice', 'a', 'ab', 0],
  // A swap in six letters: 0.7 × 91.7 for edits, and 0.1 × 40 for the prefix.
  ['lig3', 'Jensen', 'Jesnen', 68],
  ['lig3', ' Zoë  RAY', 'zoe ray', 100],
  ['lig3', '12 Elm Street', '12 Elm Str', 85],
  ['double-metaphone', 'Philips', 'Filips', 100],
  ['double-metaphone', 'Smith', 'Schmidt', 70],
  ['double-metaphone', 'Иванов', 'Ivanov', 100],
  ['double-metaphone', '123', '456', 0],
  ['name-matcher', 'Łukasz Wójcik', 'lukasz wojcik', 100],
  ['name-matcher', 'Jo-Ann', 'JOANN', 100],
  ['name-matcher', 'Νίκος', 'Νίκος', 100],
  ['name-matcher', '...', '...', 0],
])('%s scores %j against %j as %i', (algorithm, a, b, expected) => {
  expect(scorer(algorithm)(a, b)).toBe(expected)
})

test('the name matcher forgives word order and initials, and reads every script', () => {
  const score = scorer('name-matcher')

  expect(score('Jensen Mara', 'Mara Jensen')).toBeGreaterThan(85)
  expect(score('M Jensen', 'Mara Jensen')).toBeGreaterThan(score('T Jensen', 'Mara Jensen'))
  expect(score('Анна Berg', 'Юлия Berg')).toBeLessThan(70)
})

test.each([
  ['#if($accountValue.length > $candidateValue.length)72.5#{else}0#end', 73],
  ['250', 100],
  ['$attribute', 0],
  ['$nothing', FAILED],
  ['$Datefns.getYear($accountValue)', FAILED],
  ['#if(false)1#end', undefined],
])('the custom rule %s scores %s', (expression, expected) => {
  expect(scorer('custom', expression)('long', 'a')).toBe(expected)
})

test.each(ALGORITHMS)('%s gives a whole number from 0 to 100, and 100 for equal words', (algorithm) => {
  const score = scorer(algorithm)
  const text = fc.string({ unit: 'grapheme', maxLength: 12 })

  const isSound = fc.property(text, text, (a, b) => {
    expect(Array.from({ length: 101 }, (_, each) => each)).toContain(score(a, b))
    expect(score(`k${a}`, `k${a}`)).toBe(100)
  })
  fc.assert(isSound, { seed: 1, numRuns: 300 })
})

test("with unit costs, the edit distance is natural's optimal string alignment", () => {
  const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 8 })
  const unit = { substitution: 1, gap: 1, leadingGap: 1, swap: 1 }

  const agree = fc.property(word, word, (a, b) => {
    expect(editDistance(a, b, unit)).toBe(DamerauLevenshteinDistance(a, b, { restricted: true }))
  })
  fc.assert(agree, { seed: 1, numRuns: 1000 })
})
