export const MINUTE_MS = 60_000
export const DAY_MS = 24 * 60 * MINUTE_MS

const ISO_DATE = /^\d{4}(-\d\d){0,2}$/
const ISO_DATE_AND_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+$/i
const NAMED_ZONE = /[\d\s](Z|UTC?|GMT|[ECMP][SD]T)\b/i
const OFFSET_AFTER_TIME = /:\d\d(\.\d+)?\s*([ap]m\s*)?[+-]\d/i

/** As `new Date(value)`, except that text without a zone is in UTC on every machine. */
export function toDate(value: unknown): Date {
  if (value instanceof Date || typeof value === 'number') return new Date(value)
  if (typeof value !== 'string') return new Date(NaN)

  const text = value.trim()
  const asWritten = new Date(text)
  const namesItsZone = ISO_DATE.test(text) || NAMED_ZONE.test(text) || OFFSET_AFTER_TIME.test(text)
  if (namesItsZone || !isValidDate(asWritten)) return asWritten

  return new Date(ISO_DATE_AND_TIME.test(text) ? `${text}Z` : `${text} UTC`)
}

export function isValidDate(date: Date): boolean {
  return !Number.isNaN(date.getTime())
}

/** A day past the end of the month runs over into the next. */
export function shiftDate(date: Date, { years = 0, months = 0, days = 0 }): Date {
  const shifted = new Date(date)
  shifted.setUTCFullYear(date.getUTCFullYear() + years, date.getUTCMonth() + months, date.getUTCDate() + days)
  return shifted
}

/** A day past the end of the month becomes its last. */
export function addMonths(date: Date, months: number): Date {
  const shifted = shiftDate(date, { months })
  if (shifted.getUTCDate() !== date.getUTCDate()) shifted.setUTCDate(0)
  return shifted
}

export function startOfDay(date: Date): Date {
  return new Date(Math.floor(date.getTime() / DAY_MS) * DAY_MS)
}

export function isoDay(time: number): string {
  return new Date(time).toISOString().slice(0, 'YYYY-MM-DD'.length)
}
