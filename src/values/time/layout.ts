// Reads and writes dates by a list of fields. Go's layouts, Java's patterns and $Datefns's all compile to one.
import { regexEscape } from '../characters'
import { DAY_MS, MINUTE_MS, isValidDate } from '../dates'
import { lazily } from '../remember'
import { fail } from '../value-error'
import { type DateFormat, type Moment, clockOf } from './moment'

const LAST_YEAR = 9999
/** After this long, the calendar repeats. */
const CYCLE = { years: 400, days: 146_097 }
const SHORTEST_MONTH = 28
const NANOS_IN_MS = 1_000_000

/** What has been read of a date so far. */
export interface Parts {
  year: number
  month: number
  day: number
  dayOfYear?: number
  hour: number
  /** `hour` is from a twelve-hour clock. */
  isHalfDay?: boolean
  isAfternoon?: boolean
  minute: number
  second: number
  /** The whole fraction of the second. */
  nanos: number
  offset: number
  /** For a year of two digits: a date before this is in the next century. */
  earliest?: number
}

export interface Field {
  write(clock: Date, moment: Moment): string
  /** A regular expression that captures nothing. */
  readonly pattern: string
  readonly read?: (text: string, parts: Parts, now: number) => void
}

export function literal(text: string): Field {
  const pattern = Array.from(text, regexEscape).join('')
  return { write: () => text, pattern }
}

export function layoutOf(
  fields: readonly Field[],
  { ignoresRest = false, firstYear = 1970 } = {},
): DateFormat {
  const readers = fields.flatMap(({ read }) => read ?? [])
  const regex = lazily(() => {
    const patterns = fields.map(({ pattern, ...field }) => (field.read ? `(${pattern})` : `(?:${pattern})`))
    return new RegExp(`^${patterns.join('')}${ignoresRest ? '' : '$'}`, 'iu')
  })

  return {
    write(moment) {
      const clock = clockOf(moment)
      if (!isValidDate(clock)) fail('a date is out of range')

      let text = ''
      for (const field of fields) text += field.write(clock, moment)
      return text
    },

    read(text, now) {
      const match = regex().exec(text)
      if (!match) return undefined

      const parts = { year: firstYear, month: 1, day: 1, hour: 0, minute: 0, second: 0, nanos: 0, offset: 0 }
      for (let at = 0; at < readers.length; at++) {
        const found = match[at + 1]
        if (found) readers[at]?.(found, parts, now)
      }
      return momentOf(parts)
    },
  }
}

function momentOf(parts: Parts): Moment | undefined {
  const { year, month, day, dayOfYear, minute, second, nanos, offset, earliest } = parts
  const hour = parts.isHalfDay ? (parts.hour % 12) + (parts.isAfternoon ? 12 : 0) : parts.hour
  const isTime = parts.hour <= (parts.isHalfDay ? 12 : 23) && hour >= 0 && minute <= 59 && second <= 59
  if (!isTime || nanos >= 1000 * NANOS_IN_MS || year > LAST_YEAR) return undefined

  if (!isDay(parts)) return undefined

  const midnight = dayOfYear === undefined ? midnightOf(year, month, day) : midnightOf(year, 1, dayOfYear)
  const ms =
    midnight + (hour * 60 + minute - offset) * MINUTE_MS + second * 1000 + Math.floor(nanos / NANOS_IN_MS)
  if (earliest !== undefined && ms < earliest)
    return momentOf({ ...parts, year: year + 100, earliest: undefined })
  return { ms, nanos: nanos % NANOS_IN_MS, offset }
}

function isDay({ year, month, day, dayOfYear }: Parts): boolean {
  if (dayOfYear !== undefined)
    return dayOfYear >= 1 && midnightOf(year, 1, dayOfYear) < midnightOf(year + 1, 1, 1)
  if (month < 1 || month > 12 || day < 1) return false
  return day <= SHORTEST_MONTH || midnightOf(year, month, day) < midnightOf(year, month + 1, 1)
}

/** `Date.UTC` reads a year below 100 as 19xx, so this goes by way of the same day one cycle later. */
function midnightOf(year: number, month: number, day: number): number {
  return Date.UTC(year + CYCLE.years, month - 1, day) - CYCLE.days * DAY_MS
}
