// Brings dates to the digits yyyymmdd. An impossible date keeps its digits, since it is a typo of a real one.
import { asItLooks } from '../../values/characters'
import { isoDay } from '../../values/dates'
import {
  type DateReading,
  type PartOrder,
  orderShownBy,
  ordersIn,
  readWrittenDate,
} from '../../values/written-date'

const YEAR_FIRST = /^(\d{4})[/. -](\d{1,2})[/. -](\d{1,2})(?!\d)/
const YEAR_LAST = /^(\d{1,2})[/. -](\d{1,2})[/. -](\d{4})(?!\d)/
const COMPACT = /^(\d{8})(?:\d{6}(?:\.\d*)?Z?|T.*)?$/i
const COMPACT_YEAR_FIRST = /^(1[89]|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])/
const COMPACT_YEAR_LAST = /^([0-3]\d)([0-3]\d)((?:19|20)\d\d)$/
const MILLISECONDS = /^-?\d{10,13}$/

export function looksLikeDate(written: string): boolean {
  const text = written.trim()
  if (COMPACT.test(text)) return COMPACT_YEAR_FIRST.test(text)
  return YEAR_FIRST.test(text) || YEAR_LAST.test(text) || otherwiseWritten(text, { now: 0 }) !== undefined
}

/** Whether 03/04/1990 is in March, going by the values that can be read only one way. */
export function isMonthFirst(values: readonly string[]): boolean {
  const orders = values.map(orderShownBy)
  const showing = (order: PartOrder) => orders.filter((each) => each === order).length
  return showing('mdy') > showing('dmy')
}

export function dateDigits(written: string, reading: DateReading): string {
  const text = asItLooks(written).trim()

  const [, year, month = '', day = ''] = YEAR_FIRST.exec(text) ?? []
  if (year) return digitsOf(year, month, day)

  const yearLast =
    YEAR_LAST.exec(text) ?? (COMPACT_YEAR_FIRST.test(text) ? null : COMPACT_YEAR_LAST.exec(text))
  if (yearLast) {
    const [, first = '', second = '', lastYear = ''] = yearLast
    const startsWithMonth =
      Number(second) > 12 || (ordersIn(reading.orders)[0] === 'mdy' && Number(first) <= 12)
    return startsWithMonth ? digitsOf(lastYear, first, second) : digitsOf(lastYear, second, first)
  }

  const compact = COMPACT.exec(text)?.[1]
  if (compact) return compact

  const time = MILLISECONDS.test(text) ? Number(text) : otherwiseWritten(text, reading)
  return (time === undefined ? text : isoDay(time)).replace(/\D/g, '')
}

function digitsOf(year: string, month: string, day: string): string {
  return year + month.padStart(2, '0') + day.padStart(2, '0')
}

/** With the month's name, or a year of two digits. */
function otherwiseWritten(text: string, reading: DateReading): number | undefined {
  return readWrittenDate(text, reading)?.getTime()
}
