// The clock stands at 10 March 2026.
import { expect, test } from 'vitest'
import { render } from '../support/render'

test.each([
  ['dd MMM yyyy', '31 Jan 2024'],
  ['EEEE, MMMM do', 'Wednesday, January 31st'],
  ["h:mm a 'at the latest'", '9:05 PM at the latest'],
  ["yyyy-MM-ddTHH:mm:ss.SSSZ'Z'", '2024-01-31T21:05:07.000ZZ'],
  ['YYYY-MM-DD', '<error>'],
  ['dd.MM. noon', '<error>'],
])('the pattern %s gives %s', (pattern, expected) => {
  expect(render('$Datefns.format($day, $pattern)', { day: '2024-01-31T21:05:07Z', pattern })).toBe(expected)
})

test.each([
  ['addMonths("2024-01-31", 1)', '2024-02-29'],
  ['subMonths("2024-01-31", 2)', '2023-11-30'],
  ['addYears("2024-02-29", 1)', '2025-02-28'],
  ['addYears("2024-02-29", 4)', '2028-02-29'],
  ['parse("31 Jan 2024 9:05 PM", "dd MMM yyyy h:mm a")', '2024-01-31'],
])('$Datefns.%s gives %s', (call, expected) => {
  expect(render(`$Datefns.${call}`).slice(0, 10)).toBe(expected)
})

test.each([
  ['ends', '03/04/36', '2036-04-03T00:00'],
  ['ends', '03/04/37', '1937-04-03T00:00'],
  ['birthDate', '03/04/36', '1936-04-03T00:00'],
  ['dob', '10/03/26', '2026-03-10T00:00'],
  ['date_of_birth', '11/03/26', '1926-03-11T00:00'],
  ['born', '07-Sep-88', '1988-09-07T00:00'],
  ['ends', '19900519', '1990-05-19T00:00'],
  ['ends', '8/17/1989 12:00:00 AM', '1989-08-17T00:00'],
  ['ends', 'Sep 7, 1988 1:30 pm', '1988-09-07T13:30'],
  ['ends', '33010', ''],
])('under the name %s, %s is read as %s', (name, written, expected) => {
  expect(render(`$Normalize.date($${name})`, { [name]: written }).slice(0, 16)).toBe(expected)
})

test.each([
  ['MACHADO MACIAS MACK MACKEY', 'Machado Macias Mack Mackey'],
  ['MACDONALD-MACARTHUR, MCBRIDE', 'MacDonald-MacArthur, McBride'],
  ['j.r. d’arcy van den berg', 'J.R. D’Arcy van den Berg'],
])('the name %s is written %s', (name, expected) => {
  expect(render('$Normalize.name($name)', { name })).toBe(expected)
})
