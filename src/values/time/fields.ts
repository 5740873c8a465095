// The fields that date layouts are made of. Names are English.
import { DAY_MS } from '../dates'
import type { Field, Parts } from './layout'
import { ZONE_OFFSETS } from './zones'

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const FRACTION_DIGITS = 9

interface Quantity {
  of(clock: Date): number
  set(parts: Parts, value: number): void
}

function setHalfDayHour(parts: Parts, hour: number): void {
  parts.hour = hour
  parts.isHalfDay = true
}

const QUANTITIES = {
  year: { of: (clock) => clock.getUTCFullYear(), set: (parts, value) => (parts.year = value) },
  month: { of: (clock) => clock.getUTCMonth() + 1, set: (parts, value) => (parts.month = value) },
  day: { of: (clock) => clock.getUTCDate(), set: (parts, value) => (parts.day = value) },
  dayOfYear: {
    of: (clock) => (clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / DAY_MS + 1,
    set: (parts, value) => (parts.dayOfYear = value),
  },
  /** Monday is 1. */
  weekday: { of: (clock) => clock.getUTCDay() || 7, set: () => {} },
  hour: { of: (clock) => clock.getUTCHours(), set: (parts, value) => (parts.hour = value) },
  hourTo24: {
    of: (clock) => clock.getUTCHours() || 24,
    set: (parts, value) => (parts.hour = value === 24 ? 0 : value),
  },
  hourTo11: { of: (clock) => clock.getUTCHours() % 12, set: setHalfDayHour },
  hourTo12: { of: (clock) => clock.getUTCHours() % 12 || 12, set: setHalfDayHour },
  minute: { of: (clock) => clock.getUTCMinutes(), set: (parts, value) => (parts.minute = value) },
  second: { of: (clock) => clock.getUTCSeconds(), set: (parts, value) => (parts.second = value) },
  millisecond: {
    of: (clock) => clock.getUTCMilliseconds(),
    set: (parts, value) => (parts.nanos = value * 1e6),
  },
} satisfies Record<string, Quantity>

export type QuantityName = keyof typeof QUANTITIES

/** Written with at least `width` digits. `digits` is how many it reads, such as `2` or `1,2`. */
export function numeric(name: QuantityName, width: number, digits = String(width), padding = '0'): Field {
  const quantity: Quantity = QUANTITIES[name]
  return {
    write: (clock) => String(quantity.of(clock)).padStart(width, padding),
    pattern: `${padding === ' ' ? ` {0,${width - 1}}` : ''}\\d{${digits}}`,
    read: (text, parts) => quantity.set(parts, Number(text)),
  }
}

/** Two digits, which are read as one of the hundred years from `firstYear`. */
export function shortYear(firstYear: number): Field {
  return {
    write: (clock) => String(clock.getUTCFullYear() % 100).padStart(2, '0'),
    pattern: '\\d\\d',
    read: (text, parts) => (parts.year = yearEndingIn(text, firstYear)),
  }
}

export function yearEndingIn(digits: string, firstYear: number): number {
  return firstYear + ((Number(digits) + 100 - (firstYear % 100)) % 100)
}

type NameLength = 'short' | 'long'

export function monthName(length: NameLength): Field {
  return {
    ...nameField(MONTHS, length, (clock) => clock.getUTCMonth()),
    read(text, parts) {
      parts.month = MONTHS.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) + 1
    },
  }
}

export function weekdayName(length: NameLength): Field {
  return nameField(WEEKDAYS, length, (clock) => clock.getUTCDay())
}

function nameField(long: readonly string[], length: NameLength, indexOf: (clock: Date) => number): Field {
  const names = length === 'long' ? long : long.map((name) => name.slice(0, 3))
  return { write: (clock) => names[indexOf(clock)] ?? '', pattern: names.join('|') }
}

/** Written in that length, and read in either. */
export function eitherLength(name: (length: NameLength) => Field, length: NameLength): Field {
  return { ...name(length), pattern: `${name('long').pattern}|${name('short').pattern}` }
}

export function halfOfDay(morning: string, afternoon: string): Field {
  return {
    write: (clock) => (clock.getUTCHours() < 12 ? morning : afternoon),
    pattern: 'am|pm',
    read: (text, parts) => (parts.isAfternoon = text.toLowerCase() === 'pm'),
  }
}

/** Cut to `digits`, never rounded. Unless it `isFixed`, zeros at its end are dropped, and it may be absent. */
export function fraction(point: string, digits: number, isFixed: boolean): Field {
  return {
    write(clock, { nanos }) {
      const all = String(clock.getUTCMilliseconds() * 1e6 + nanos).padStart(FRACTION_DIGITS, '0')
      const shown = isFixed ? all.slice(0, digits) : all.slice(0, digits).replace(/0+$/, '')
      return shown && point + shown
    },
    pattern: isFixed ? `[.,]\\d{${digits}}` : '(?:[.,]\\d{1,30})?',
    read(text, parts) {
      parts.nanos = Number(text.slice(1, 1 + FRACTION_DIGITS).padEnd(FRACTION_DIGITS, '0'))
    },
  }
}

/** Never written, and read if it is there. */
export const ANY_FRACTION = fraction('.', 0, false)

const OFFSET_HOURS = '[+-](?:[01]\\d|2[0-3])'
const OFFSET_MINUTES = { hh: '', hhmm: '[0-5]\\d', 'hh:mm': ':[0-5]\\d' }
export type OffsetShape = keyof typeof OFFSET_MINUTES

/** With `writesZ`, UTC is `Z`. */
export function offset(shape: OffsetShape, { writesZ = false } = {}): Field {
  return {
    write: (_, moment) => (writesZ && moment.offset === 0 ? 'Z' : offsetText(moment.offset, shape)),
    pattern: `${writesZ ? 'Z|' : ''}${OFFSET_HOURS}${OFFSET_MINUTES[shape]}`,
    read: (text, parts) => (parts.offset = offsetIn(text)),
  }
}

/** Written as `field` is, and read in any shape. */
export function anyOffset(field: Field): Field {
  return { ...field, pattern: `Z|${OFFSET_HOURS}(?::?[0-5]\\d)?` }
}

/** `UTC` or a US abbreviation, and otherwise the offset. */
export const ZONE_NAME: Field = {
  write: (_, moment) =>
    moment.zoneName?.() ?? (moment.offset === 0 ? 'UTC' : offsetText(moment.offset, 'hhmm')),
  pattern: `(?:GMT)?${OFFSET_HOURS}:?[0-5]\\d|${[...ZONE_OFFSETS.keys()].join('|')}`,
  read: (text, parts) => (parts.offset = ZONE_OFFSETS.get(text.toUpperCase()) ?? offsetIn(text)),
}

/** Minutes, from `Z`, `+05`, `-0530` or `GMT+05:30`. */
export function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? []
  const size = Number(hours) * 60 + Number(minutes)
  return sign === '-' ? 0 - size : size
}

function offsetText(minutes: number, shape: OffsetShape): string {
  const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, '0')
  const size = Math.abs(minutes)
  return (
    (minutes < 0 ? '-' : '+') + shape.replace('hh', twoDigits(size / 60)).replace('mm', twoDigits(size % 60))
  )
}

/** For one, two or three letters such as `X`. */
export function shapeOfLetters(letters: string): OffsetShape {
  if (letters.length === 1) return 'hh'
  return letters.length === 2 ? 'hhmm' : 'hh:mm'
}
