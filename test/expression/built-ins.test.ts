import { afterEach, expect, test, vi } from 'vitest'
import { render } from '../support/render'

afterEach(() => vi.unstubAllEnvs())

test.each([
  ['$Math.min(4, "2") $Math.trunc($Math.E)', '2 2'],
  [
    `$JSON.parse('{"a":[5]}').a[0] $JSON.stringify({"a": [1, "b"]}) [$!JSON.parse("{")]`,
    '5 {"a":[1,"b"]} []',
  ],
  ['$Datefns.now()', '2026-03-10T08:30:00.000Z'],
  ['$Datefns.format("2025-07-04T05:06:07Z", "d.M.yy HH:mm:ss, yyyy")', '4.7.25 05:06:07, 2025'],
  [
    '$Datefns.addMonths("2025-08-31", 1).getDate() $Datefns.subDays("2025-01-01", "1").getFullYear()',
    '30 2024',
  ],
  ['$Datefns.addYears("2025-01-01", 2) $Datefns.getYear(0)', '2027-01-01T00:00:00.000Z 1970'],
  [
    '$Datefns.endOfDay("2025-05-05T10:00Z") $Datefns.startOfDay(90000000).getTime()',
    '2025-05-05T23:59:59.999Z 86400000',
  ],
  [
    '$Datefns.differenceInDays("2025-01-01", "2025-01-02T06:00Z") $Datefns.isBefore("2020-01-01", "soon")',
    '-2 false',
  ],
  ['$Datefns.isValid("soon") $Datefns.isAfter(2, 1) $Datefns.isEqual(0, "1970-01-01")', 'false true true'],
  ['$Datefns.format("soon")', '<error>'],
  ['$Datefns.addDays("soon", 1)', '<error>'],
  [
    '$Normalize.date("05.06.1988") $Normalize.date("5/6/1988 7:08", "mdy")',
    '1988-06-05T00:00:00.000Z 1988-05-06T07:08:00.000Z',
  ],
  [
    '$Normalize.date("2 feb 2001") $Normalize.date("2001-02-03T01:00+02:00")',
    '2001-02-02T00:00:00.000Z 2001-02-02T23:00:00.000Z',
  ],
  [
    '[$Normalize.date("31/04/2001")$Normalize.date("1/2/003")$Normalize.date(2001)$Normalize.date("2001-02-30T01:00Z")]',
    '[]',
  ],
  [
    '$Normalize.phone("030 123456", "DE") $Normalize.phone("2125550123") [$Normalize.phone("none")]',
    '+49 30 123456 +1 212 555 0123 []',
  ],
  [
    `$Normalize.name("JEAN-LUC d'ARC von mcneil") $Normalize.fullName("  al   bo ")`,
    "Jean-Luc D'Arc von McNeil Al Bo",
  ],
  ['$Normalize.ssn("987 65 4320") [$Normalize.ssn("98765")]', '987654320 []'],
  [
    '$Normalize.address("Boise,idaho 83702-1111")|$Normalize.address(" 1 Elm St, Boise, ID ")',
    'Boise, ID 83702|1 Elm St, Boise, ID',
  ],
  [
    '$AddressParse.parse("12345 Elm St, Boise, Idaho 83702, USA")',
    '{street_address1=12345 Elm St, city=Boise, state=Idaho, postal_code=83702, country=USA}',
  ],
  [
    '$AddressParse.getCityState("TULSA") $AddressParse.getCityStateCode("Omaha") [$!AddressParse.getCityState("Oslo")]',
    'Oklahoma NE []',
  ],
])('%s gives %s', (source, expected) => {
  expect(render(source)).toBe(expected)
})

test.each([
  '2025-03-09T02:30:00',
  '2025-03-09 02:30',
  '03/09/2025 02:30',
  'March 9, 2025 02:30',
  '9 Mar 2025 04:30 +0200',
])("%s does not depend on the machine's zone", (written) => {
  vi.stubEnv('TZ', 'America/New_York')

  expect(new Date(0).getHours()).toBe(19)
  expect(render('$Datefns.format($written)', { written })).toBe('2025-03-09T02:30:00.000Z')
})
