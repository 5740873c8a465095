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

/** A date as it is written, which need not be one that the calendar has. */
export interface DateParts {
  /** In the written order, with a month's name as its number. */
  readonly numbers: readonly [string, string, string]
  /** Absent where only the numbers' sizes can tell day from month. */
  readonly order: PartOrder | undefined
  /** Empty in 19900403, and absent where the month is named. */
  readonly separator: string | undefined
  /** Such as a time. */
  readonly rest: string
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)
const MOST_YEARS_AHEAD = 10

const ZONED_ISO = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/i
const NUMERIC = /^(\d{1,4})([/. -])(\d{1,2})[/. -](\d{1,4})(?!\d)(.*)$/s
const COMPACT = /^(1[89]\d\d|2[01]\d\d)()(\d\d)(\d\d)((?:[ T]|\d{6}).*)?$/s
const TIME = /^(?:,? +|T)(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(?:\.(\d+))?)?)?(?:\s?([ap])m)?$/i
const YEAR_AND_REST = /(?:,?\s+|-)(?<year>\d{4}|\d\d)(?!\d)(?<rest>.*)$/.source
const MONTH_FIRST = new RegExp(`^(?<month>[a-z]+)(?:\\s+|-)(?<day>\\d{1,2})${YEAR_AND_REST}`, 'is')
const DAY_FIRST = new RegExp(`^(?<day>\\d{1,2})(?:\\s+|-)(?<month>[a-z]+)${YEAR_AND_REST}`, 'is')

const ORDER_NAMES = new Map<string, PartOrder>([
  ['dmy', 'dmy'],
  ['dd-mm-yyyy', 'dmy'],
  ['mdy', 'mdy'],
  ['mm-dd-yyyy', 'mdy'],
  ['ymd', 'ymd'],
  ['yyyy-mm-dd', 'ymd'],
])

export function partsOfDate(written: string): DateParts | undefined {
  const text = written.trim()
  const [, first, separator, second = '', third = '', rest = ''] =
    NUMERIC.exec(text) ?? COMPACT.exec(text) ?? []
  if (first?.length === 4 && third.length <= 2)
    return { numbers: [first, second, third], order: 'ymd', separator, rest }
  if (first && first.length <= 2)
    return { numbers: [first, second, third], order: undefined, separator, rest }

  const monthFirst = MONTH_FIRST.exec(text)
  const {
    day = '',
    month = '',
    year = '',
    rest: after = '',
  } = (monthFirst ?? DAY_FIRST.exec(text))?.groups ?? {}
  const name = month.toLowerCase().replace(/^sept$/, 'sep')
  const number = String(MONTHS.findIndex((full) => full === name || full.slice(0, 3) === name) + 1)
  if (number === '0') return undefined

  const numbers = monthFirst ? ([number, day, year] as const) : ([day, number, year] as const)
  return { numbers, order: monthFirst ? 'mdy' : 'dmy', separator: undefined, rest: after }
}

export function readWrittenDate(written: string, reading: DateReading): Date | undefined {
  const parts = partsOfDate(written)
  if (!parts || parts.separator === ' ') return undefined

  const given = parts.order ? [parts.order] : ordersIn(reading.orders)
  const orders: PartOrder[] = given.length > 0 ? given : ['dmy', 'mdy']
  const day = orders.map((order) => dayIn(parts, order, reading)).find(Boolean)
  if (!day || !parts.rest) return day
  if (!ZONED_ISO.test(written.trim())) return withTime(day, parts.rest)

  const date = new Date(written.trim())
  return isValidDate(date) ? date : undefined
}

/** The year, the month and the day, as they are written. */
export function inOrder({ numbers }: DateParts, order: PartOrder): [string, string, string] {
  return [numbers[order.indexOf('y')]!, numbers[order.indexOf('m')]!, numbers[order.indexOf('d')]!]
}

/** Such as `YYYY-MM-DD`. `NN` stands for the day and the month of a date that could be read either way. */
export function layoutOf(written: string): string | undefined {
  const parts = partsOfDate(written)
  if (!parts || parts.separator === ' ' || /^[/.]/.test(parts.rest)) return undefined

  const { numbers, order, separator } = parts
  if (separator === undefined) return order === 'mdy' ? 'Month D, YYYY' : 'D Month YYYY'
  if (order)
    return separator || readWrittenDate(numbers.join(''), { now: 0 })
      ? ['YYYY', 'MM', 'DD'].join(separator)
      : undefined
  if (numbers[2].length % 2 > 0) return undefined

  const dayAndMonth = +numbers[0] > 12 ? ['DD', 'MM'] : +numbers[1] > 12 ? ['MM', 'DD'] : ['NN', 'NN']
  return [...dayAndMonth, 'Y'.repeat(numbers[2].length)].join(separator)
}

/** The known ones, in the order in which they are tried. */
export function ordersIn(list = ''): PartOrder[] {
  const names = list.toLowerCase().replace(/[/.]/g, '-').split(',')
  return names.flatMap((name) => ORDER_NAMES.get(name.trim()) ?? [])
}

/** How a date with its year last can be read. Nothing for any other text, or where both ways give one day. */
export function orderShownBy(written: string): 'dmy' | 'mdy' | 'either' | undefined {
  const parts = partsOfDate(written)
  if (!parts || parts.order || parts.separator === ' ' || /^[/.-]/.test(parts.rest)) return undefined

  const [a, b] = [Number(parts.numbers[0]), Number(parts.numbers[1])]
  if (parts.numbers[2].length < 2 || a === b || Math.min(a, b) < 1) return undefined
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

function withTime(day: Date, time: string): Date | undefined {
  const match = TIME.exec(time)
  if (!match) return undefined

  const [, written = '0', minutes = '0', seconds = '0', fraction = '', half] = match
  const hours = half ? (+written % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +written
  if (+written > (half ? 12 : 23) || +minutes > 59 || +seconds > 59) return undefined
  return new Date(
    day.getTime() + Date.UTC(1970, 0, 1, hours, +minutes, +seconds, +fraction.padEnd(3, '0').slice(0, 3)),
  )
}

function dayIn(parts: DateParts, order: PartOrder, reading: DateReading): Date | undefined {
  const [year, month, day] = inOrder(parts, order)
  if (year.length % 2 > 0 || day.length > 2) return undefined
  return calendarDay(year.length === 2 ? fullYear(+year, +month, +day, reading) : +year, +month, +day)
}

/** Nothing for a day that the calendar lacks, such as 30 February. */
function calendarDay(year: number, month: number, day: number): Date | undefined {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date : undefined
}
