// Brings dates to the digits yyyymmdd. An impossible date keeps its digits, since it is a typo of a real one.
import { asItLooks } from '../../values/characters'
import { isoDay } from '../../values/dates'
import {
  type DateParts,
  type DateReading,
  type PartOrder,
  inOrder,
  layoutOf,
  orderShownBy,
  ordersIn,
  partsOfDate,
  readWrittenDate,
} from '../../values/written-date'

/** Most dates are written so. */
const ISO_DAY = /^[12]\d{3}-(?!00)\d\d-(?!00)\d\d$/
const COMPACT_YEAR_LAST = /^([0-3]\d)([0-3]\d)((?:19|20)\d\d)$/
/** What is unknown is left out, blank, or written as zeros. */
const YEAR_AND_MONTH = /^(\d{4})(?:[-/.](\d{1,2})?(?:[-/.](?:00?)?)?)?$/
const MONTH_AND_YEAR = /^(?:(?:00|\s*)[/.])?(\d{0,2})\s*[/.](?:(?:00|\s*)[/.])?(\d{4})$/
const MILLISECONDS = /^-?\d{10,13}$/

/** Whether 03/04/1990 is in March, going by the values that can be read only one way. */
export function isMonthFirst(values: readonly string[]): boolean {
  const orders = values.map(orderShownBy)
  const showing = (order: PartOrder) => orders.filter((each) => each === order).length
  return showing('mdy') > showing('dmy')
}

export function looksLikeDate(written: string): boolean {
  const parts = partsOfDate(written)
  if (!parts) return false
  if (parts.separator === '') return +parts.numbers[0] < 2100 && layoutOf(written) !== undefined
  return hasFullYear(parts) || readWrittenDate(written, { now: 0 }) !== undefined
}

export function dateDigits(written: string, reading: DateReading): string {
  if (ISO_DAY.test(written)) return written.replaceAll('-', '')

  const text = asItLooks(written).trim()
  const [, year, month = ''] =
    YEAR_AND_MONTH.exec(text) ?? YEAR_AND_MONTH.exec(text.replace(MONTH_AND_YEAR, '$2-$1')) ?? []
  if (year) return year + (Number(month) > 0 ? month.padStart(2, '0') : '')

  const parts = partsOfDate(looksLikeDate(text) ? text : text.replace(COMPACT_YEAR_LAST, '$1/$2/$3'))

  if (parts && hasFullYear(parts) && !MILLISECONDS.test(text)) {
    const [first, second] = parts.numbers
    const startsWithMonth = +second > 12 || (ordersIn(reading.orders)[0] === 'mdy' && +first <= 12)
    const [year, month, day] = inOrder(parts, parts.order ?? (startsWithMonth ? 'mdy' : 'dmy'))
    return year + month.padStart(2, '0') + day.padStart(2, '0')
  }

  const time = MILLISECONDS.test(text) ? Number(text) : readWrittenDate(text, reading)?.getTime()
  return (time === undefined ? text : isoDay(time)).replace(/\D/g, '')
}

function hasFullYear({ numbers }: DateParts): boolean {
  return numbers[0].length === 4 || numbers[2].length === 4
}
