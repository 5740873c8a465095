import { expect, test } from 'vitest'
import { define } from '../support/languages'

const under = (ngVersion, template, values = {}) =>
  define('velocity', `<${template}>`, values, { ngVersion, owners: { identity: { city: 'Oslo' } } })

test.each([
  ['$MD5("ada")', '8c8d357b5e872bbacd45197626bd5759'],
  ['$MD5(" ")$MD5(7)$MD5($none)', ''],
  ['$Normalize.ascii("Jörg STRAßE", "DE-at") $Normalize.ascii("Åsa Ørn", "sv")', 'joerg strasse aasa oern'],
  ['$Normalize.ascii("Jörg Иван", "fr")', 'jorg ivan'],
  [
    '$AddressParse.getStateName("lnd", "UK") $AddressParse.getStateCode("NEW york", "us")',
    'Greater London NY',
  ],
  ['$AddressParse.getStateName("NY", "GB")$AddressParse.getStateCode("Bavaria", "DE")', ''],
  ['$Normalize.address("1 Kent Rd, Dover, kent CT16 1AA", "GB")', '1 Kent Rd, Dover, KEN CT16 1AA'],
  ['$Normalize.address(" Lyon, Kent ", "FR")', 'Lyon, Kent'],
  [
    '$Datefns.parse("1.2.50", "d.M.yy") $Datefns.getYear($Datefns.parse("49", "yy"))',
    '1950-02-01T00:00:00.000Z 2049',
  ],
  [`$Datefns.parse("2025-01-01T01+02:00", "yyyy-MM-dd'T'HHXXX")`, '2024-12-31T23:00:00.000Z'],
  ['$String(7).length $String.fromCharCode(72, 105) $String.fromCodePoint(128512)', '1 Hi 😀'],
  ['$identity.name $identity.keySet()', 'identity [city]'],
])('under both versions, %s gives %s', (template, text) => {
  expect([under('2.1', template), under('2.2', template)]).toEqual([`<${text}>`, `<${text}>`])
})

test.each([
  ['$Datefns.parse("30/02/2025", "dd/MM/yyyy")', 'error', '<>'],
  ['$Datefns.parse("2025-02-01T09:00", "yyyy-MM-dd")', '<2025-02-01T09:00:00.000Z>', '<>'],
  ['$Datefns.addDays("soon", 1)', 'error', '<>'],
  ['$JSON.parse("{")$AddressParse.getCityState("Atlantis")', null, '<>'],
  ['$Datefns.differenceInDays("2025-01-02T01:00", "2025-01-01T23:00")', '<0>', '<1>'],
  [
    `$Datefns.format("2025-01-02", "dd'T' X Z x xx xxx")`,
    '<02T Z Z +00 +0000 +00:00>',
    '<02T Z +0000 +00 +0000 +00:00>',
  ],
  [
    '$Normalize.address("1 Elm St, Reno, nevada 89501")',
    '<1 Elm St, Reno, nevada 89501>',
    '<1 Elm St, Reno, NV 89501>',
  ],
])('%s gives %s under 2.1, and %s under 2.2', (template, ...results) => {
  expect([under('2.1', template), under('2.2', template)]).toEqual(results)
})

test('an attribute that has the name of a new helper is still read', () => {
  expect(under('2.1', '$MD5 $String.trim()', { MD5: 'a', String: ' b' })).toBe('<a b>')
})

test('$String leads nowhere else', () => {
  expect(under('2.2', '$!String.constructor$!String.prototype$!String.raw("a")')).toBe('<>')
})
