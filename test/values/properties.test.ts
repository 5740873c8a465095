import fc from 'fast-check'
import { expect, test } from 'vitest'
import { merge } from '../../src/map/merge'
import { provesSameness } from '../../src/match/exactness'
import { toDate } from '../../src/values/dates'
import { writeDate } from '../../src/values/time/template-patterns'
import { normalizeAddress, parseAddress } from '../../src/values/us-address'
import STATES from '../../src/values/us-states.json'
import { readWrittenDate } from '../../src/values/written-date'

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 11, numRuns: 300 })
const textFrom = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14 })

const dayBetween = (from, to) =>
  fc
    .date({ min: new Date(from), max: new Date(to), noInvalidDate: true })
    .map((date) => new Date(date.toISOString().slice(0, 10)))
const anyDay = dayBetween('1000-01-01', '9999-12-31')

const formatDate = (date, pattern) => writeDate(date, pattern, { hasOffsetZ: false })

/** As `formatDate`, with MONTH and MON for the month's name. */
function write(day, pattern) {
  const name = day.toLocaleString('en-US', { month: 'long', timeZone: 'UTC' })
  return formatDate(day, pattern.replace('MONTH', '<').replace('MON', '>'))
    .replace('<', name)
    .replace('>', name.slice(0, 3))
}

test('a written date reads back as the day that was written', () => {
  const layouts = fc.constantFrom(
    ['yyyy-MM-dd', 'mdy'],
    ['yyyy/M/d', 'dmy'],
    ['d.M.yyyy', ''],
    ['dd/MM/yyyy 00:00', 'dmy'],
    ['M/d/yyyy', 'mdy,dmy'],
    ['MONTH d, yyyy', ''],
    [' d MON yyyy ', 'mdy'],
    ['yyyy-MM-ddT00:00:00Z', ''],
  )
  holds(anyDay, layouts, (day, [pattern, order]) => {
    expect(readWrittenDate(write(day, pattern), { orders: order, now: 0 })).toEqual(day)
  })
})

test('a day that the calendar lacks is refused, and never runs over into the next month', () => {
  holds(
    fc.integer({ min: 1890, max: 2110 }),
    fc.nat(14),
    fc.integer({ min: 27, max: 33 }),
    (year, month, day) => {
      const exists = month >= 1 && month <= 12 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate()
      expect(readWrittenDate(`${year}-${month}-${day}`, { now: 0 })?.getUTCDate()).toBe(
        exists ? day : undefined,
      )
    },
  )
})

test('scraps of dates give a real date or nothing', () => {
  holds(textFrom('1', '02', '31', '2004', '-', '/', ' ', 'T', ':', 'Z', 'may', ','), (text) => {
    expect(readWrittenDate(text, { now: 0 })?.getTime()).not.toBeNaN()
  })
})

test('a time without a zone is in UTC', () => {
  holds(anyDay, fc.nat(86_399), fc.constantFrom('T', ' '), (day, seconds, between) => {
    const moment = new Date(day.getTime() + seconds * 1000)
    expect(toDate(formatDate(moment, `yyyy-MM-dd${between}HH:mm:ss`))).toEqual(moment)
  })
})

const anyState = fc.constantFrom(...STATES)
const anyZip = fc.stringMatching(/^\d{5}$/)
const anyTown = fc.oneof(
  fc.stringMatching(/^[A-Z][a-z]{2,8}ville$/),
  fc.constantFrom('Washington', 'New York'),
)

test('an address comes apart into what it was made of', () => {
  holds(fc.integer({ min: 1, max: 99_999 }), anyTown, anyState, anyZip, (number, city, { code }, zip) => {
    expect(parseAddress(`${number} Quarry Lane, ${city}, ${code} ${zip}, USA`)).toEqual({
      street_address1: `${number} Quarry Lane`,
      city,
      state: code,
      postal_code: zip,
      country: 'USA',
    })
  })
})

test('every spelling of a place is tidied to one, which stays as it is', () => {
  holds(anyTown, anyState, anyZip, fc.constantFrom('code', 'name'), (city, state, zip, spelling) => {
    const tidy = `${city}, ${state.code} ${zip}`
    expect(normalizeAddress(` ${city} ,${state[spelling].toLowerCase()}  ${zip}-0042`)).toBe(tidy)
    expect(normalizeAddress(tidy)).toBe(tidy)
  })
})

test('bracketed values come apart into the items that were joined', () => {
  holds(fc.array(fc.stringMatching(/^\w[\w ,"{-]{0,6}$/), { minLength: 1 }), (items) => {
    const joined = merge('concatenate', items)
    expect(merge('list', [joined])).toEqual(merge('list', items))
    expect(merge('concatenate', [joined, ...items])).toBe(joined)
  })
})

test('text with brackets is kept whole, unless its items spell it exactly', () => {
  holds(textFrom('[', ']', '] [', ' ', 'a', '"'), (inside) => {
    for (const text of [`[${inside}]`, `a${inside}`, `${inside}a`]) {
      const items = merge('list', [text])
      if (items[0] === text) continue

      expect(text).toMatch(/^\[.*\]$/)
      expect(new Set(items)).toEqual(new Set(text.slice(1, -1).split('] [')))
    }
  })
})

const areSame = provesSameness([])
const dateLayouts = fc.constantFrom(
  'yyyy-MM-dd',
  'd/M/yyyy',
  'MM.dd.yyyy',
  'yyyyMMdd',
  'ddMMyyyy',
  'd MON yyyy',
  'MONTH d, yyyy',
  'dd-MON-yyyy',
  'ddMONyyyy',
  'dMONyyyy',
)
const times = fc.constantFrom('', ' 00:00', 'T00:00:00.000Z', ' 12:00:00 AM', 'Z', '+01:00', '-05:00')

test('a placeholder date proves nothing, however it is written', () => {
  const days = fc.constantFrom(
    '0001-01-01',
    '1753-01-01',
    '1899-12-30',
    '1899-12-31',
    '1900-01-01',
    '1970-01-01',
    '9999-12-31',
  )
  holds(days, dateLayouts, times, (day, layout, time) => {
    const text = write(new Date(day), layout) + time
    expect(areSame(text, text), text).toBe(false)
  })
})

test.each(['0000-00-00T00:00:00Z', '00/00/0000 12:00 AM', 'undefined', 'Not Available', 'not applicable'])(
  '%s proves nothing',
  (text) => expect(areSame(text, text)).toBe(false),
)

test('a real birth date is proof, however it is written', () => {
  holds(dayBetween('1971-01-01', '2015-12-31'), dateLayouts, times, (day, layout, time) => {
    const text = write(day, layout) + time
    expect(areSame(text, text), text).toBe(true)
  })
})

test('sameness does not depend on which value comes first', () => {
  const text = textFrom('1', '01', '1900', '-', 'é', 'E')
  holds(text, fc.constantFrom('', '-', ' '), (a, dash) => {
    const b = a.replaceAll('-', dash)
    expect(areSame(a, b)).toBe(areSame(b, a))
  })
})
