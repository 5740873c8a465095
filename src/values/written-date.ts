// Reads dates as people and HR systems write them, and refuses what it would have to guess.
import { isValidDate } from './dates'

type PartOrder = 'dmy' | 'mdy' | 'ymd'

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)

const ZONED_ISO = /^(\d{4})-(\d\d)-(\d\d)T[\d:.]+(Z|[+-]\d\d:\d\d)$/i
const NUMERIC = /^(\d{1,4})[/.-](\d{1,2})[/.-](\d{1,4})(?:[ T](.+))?$/
const TIME = /^(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(?:\.(\d+))?)?)?$/
const MONTH_FIRST = /^(?<month>[a-z]+)\s+(?<day>\d{1,2}),?\s+(?<year>\d{4})$/i
const DAY_FIRST = /^(?<day>\d{1,2})\s+(?<month>[a-z]+),?\s+(?<year>\d{4})$/i

const ORDER_NAMES = new Map<string, PartOrder>([
  ['dmy', 'dmy'],
  ['dd-mm-yyyy', 'dmy'],
  ['mdy', 'mdy'],
  ['mm-dd-yyyy', 'mdy'],
  ['ymd', 'ymd'],
  ['yyyy-mm-dd', 'ymd'],
])

/** `orders` is a comma list such as `mdy,dmy`, which settles a date like 03/04/1990. */
export function readWrittenDate(written: string, orders = ''): Date | undefined {
  const text = written.trim()
  return readZonedIso(text) ?? readNumeric(text, readOrders(orders)) ?? readNamedMonth(text)
}

function readOrders(list: string): PartOrder[] {
  const names = list.toLowerCase().replace(/[/.]/g, '-').split(',')
  const orders = names.flatMap((name) => ORDER_NAMES.get(name.trim()) ?? [])
  return orders.length > 0 ? orders : ['dmy', 'mdy']
}

function readZonedIso(text: string): Date | undefined {
  const [, year, month, day] = ZONED_ISO.exec(text) ?? []
  if (!calendarDay(Number(year), Number(month), Number(day))) return undefined

  const date = new Date(text)
  return isValidDate(date) ? date : undefined
}

function readNumeric(text: string, orders: PartOrder[]): Date | undefined {
  const [, first = '', second = '', third = '', time = '0'] = NUMERIC.exec(text) ?? []
  const day = numericDay([first, second, third], orders)
  const sinceMidnight = readTime(time)
  return day && sinceMidnight !== undefined ? new Date(day.getTime() + sinceMidnight) : undefined
}

function numericDay([first, second, third]: [string, string, string], orders: PartOrder[]): Date | undefined {
  if (first.length === 4 && third.length <= 2) return calendarDay(+first, +second, +third)
  if (first.length > 2 || third.length !== 4) return undefined

  const readings = {
    dmy: calendarDay(+third, +second, +first),
    mdy: calendarDay(+third, +first, +second),
    ymd: undefined,
  }
  return orders.map((order) => readings[order]).find(Boolean)
}

function readTime(text: string): number | undefined {
  const match = TIME.exec(text)
  if (!match) return undefined

  const [, hours = '0', minutes = '0', seconds = '0', fraction = ''] = match
  if (+hours > 23 || +minutes > 59 || +seconds > 59) return undefined
  return Date.UTC(1970, 0, 1, +hours, +minutes, +seconds, +fraction.padEnd(3, '0').slice(0, 3))
}

function readNamedMonth(text: string): Date | undefined {
  const parts = (MONTH_FIRST.exec(text) ?? DAY_FIRST.exec(text))?.groups
  if (!parts?.month) return undefined

  const name = parts.month.toLowerCase().replace(/^sept$/, 'sep')
  const month = MONTHS.findIndex((full) => full === name || full.slice(0, 3) === name) + 1
  return calendarDay(Number(parts.year), month, Number(parts.day))
}

/** Nothing for a day that the calendar lacks, such as 30 February. */
function calendarDay(year: number, month: number, day: number): Date | undefined {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date : undefined
}
