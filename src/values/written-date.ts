// Reads dates as people and HR systems write them, and refuses what it would have to guess.
import { isValidDate } from './dates'

export type PartOrder = 'dmy' | 'mdy' | 'ymd'

export interface DateReading {
  /** A comma list such as `mdy,dmy`, which settles a date like 03/04/1990. */
  readonly orders?: string | undefined
  /** With `isBirthDate`, it settles the century of a year like 90. */
  readonly now: number
  readonly isBirthDate?: boolean
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)
const MOST_YEARS_AHEAD = 10

const ZONED_ISO = /^(\d{4})-(\d\d)-(\d\d)T[\d:.]+(Z|[+-]\d\d:\d\d)$/i
const NUMERIC = /^(\d{1,4})[/.-](\d{1,2})[/.-](\d{1,4})(?:(?:,? +|T)(.+))?$/
const COMPACT = /^(1[89]\d\d|2[01]\d\d)(\d\d)(\d\d)(?:[ T](.+))?$/
const TIME = /^(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(?:\.(\d+))?)?)?(?:\s?([ap])m)?$/i
const YEAR_AND_TIME = /(?:,?\s+|-)(?<year>\d{4}|\d\d)(?:,? +(?<time>.+))?$/.source
const MONTH_FIRST = new RegExp(`^(?<month>[a-z]+)(?:\\s+|-)(?<day>\\d{1,2})${YEAR_AND_TIME}`, 'i')
const DAY_FIRST = new RegExp(`^(?<day>\\d{1,2})(?:\\s+|-)(?<month>[a-z]+)${YEAR_AND_TIME}`, 'i')

const ORDER_NAMES = new Map<string, PartOrder>([
  ['dmy', 'dmy'],
  ['dd-mm-yyyy', 'dmy'],
  ['mdy', 'mdy'],
  ['mm-dd-yyyy', 'mdy'],
  ['ymd', 'ymd'],
  ['yyyy-mm-dd', 'ymd'],
])

export function readWrittenDate(written: string, reading: DateReading): Date | undefined {
  const text = written.trim()
  return readZonedIso(text) ?? readNumeric(text, reading) ?? readNamedMonth(text, reading)
}

/** The known ones, in the order in which they are tried. */
export function ordersIn(list = ''): PartOrder[] {
  const names = list.toLowerCase().replace(/[/.]/g, '-').split(',')
  return names.flatMap((name) => ORDER_NAMES.get(name.trim()) ?? [])
}

/** How a date with its year last can be read. Nothing for any other text, or where both ways give one day. */
export function orderShownBy(written: string): 'dmy' | 'mdy' | 'either' | undefined {
  const [, first = '', second = '', third = ''] = NUMERIC.exec(written.trim()) ?? []
  const [a, b] = [Number(first), Number(second)]
  if (first.length > 2 || third.length < 2 || a === b || Math.min(a, b) < 1) return undefined
  if (Math.min(a, b) > 12 || Math.max(a, b) > 31) return undefined

  if (a > 12) return 'dmy'
  return b > 12 ? 'mdy' : 'either'
}

/** Of a year with two digits: at most ten years ahead, or for a birth the latest that is past. */
function fullYear(year: number, month: number, day: number, { now, isBirthDate }: DateReading): number {
  const latest = new Date(now).getUTCFullYear() + (isBirthDate ? 0 : MOST_YEARS_AHEAD)
  const full = latest - ((latest - year) % 100)
  return isBirthDate && Date.UTC(full, month - 1, day) > now ? full - 100 : full
}

function readZonedIso(text: string): Date | undefined {
  const [, year, month, day] = ZONED_ISO.exec(text) ?? []
  if (!calendarDay(Number(year), Number(month), Number(day))) return undefined

  const date = new Date(text)
  return isValidDate(date) ? date : undefined
}

function readNumeric(text: string, reading: DateReading): Date | undefined {
  const [, first = '', second = '', third = '', time] = NUMERIC.exec(text) ?? COMPACT.exec(text) ?? []
  return withTime(numericDay([first, second, third], reading), time)
}

function numericDay(
  [first, second, third]: [string, string, string],
  reading: DateReading,
): Date | undefined {
  if (first.length === 4 && third.length <= 2) return calendarDay(+first, +second, +third)
  if (first.length > 2) return undefined

  const readings = {
    dmy: () => writtenDay(third, +second, +first, reading),
    mdy: () => writtenDay(third, +first, +second, reading),
    ymd: () => (third.length <= 2 ? writtenDay(first, +second, +third, reading) : undefined),
  }
  const given = ordersIn(reading.orders)
  const orders: PartOrder[] = given.length > 0 ? given : ['dmy', 'mdy']
  return orders.map((order) => readings[order]()).find(Boolean)
}

function withTime(day: Date | undefined, time = '0'): Date | undefined {
  const match = TIME.exec(time)
  if (!day || !match) return undefined

  const [, written = '0', minutes = '0', seconds = '0', fraction = '', half] = match
  const hours = half ? (+written % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +written
  if (+written > (half ? 12 : 23) || +minutes > 59 || +seconds > 59) return undefined
  return new Date(
    day.getTime() + Date.UTC(1970, 0, 1, hours, +minutes, +seconds, +fraction.padEnd(3, '0').slice(0, 3)),
  )
}

function readNamedMonth(text: string, reading: DateReading): Date | undefined {
  const parts = (MONTH_FIRST.exec(text) ?? DAY_FIRST.exec(text))?.groups
  if (!parts?.month) return undefined

  const name = parts.month.toLowerCase().replace(/^sept$/, 'sep')
  const month = MONTHS.findIndex((full) => full === name || full.slice(0, 3) === name) + 1
  return withTime(writtenDay(parts.year ?? '', month, Number(parts.day), reading), parts.time)
}

function writtenDay(year: string, month: number, day: number, reading: DateReading): Date | undefined {
  if (year.length === 2) return calendarDay(fullYear(+year, month, day, reading), month, day)
  return year.length === 4 ? calendarDay(+year, month, day) : undefined
}

/** Nothing for a day that the calendar lacks, such as 30 February. */
function calendarDay(year: number, month: number, day: number): Date | undefined {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date : undefined
}
