// Tells in which formats a column's dates are written.
import type { Counted } from '../../model/report-page'

const YEAR_FIRST = /^\d{4}([/.-])\d\d?\1\d\d?(?![\d/.])/
const YEAR_LAST = /^(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?![\d/.-])/
const MONTH_NAME = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?'
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:\d{6}.*)?$/, 'YYYYMMDD'],
  [new RegExp(`^\\d\\d?[ -]${MONTH_NAME}[ ,-]+\\d{2,4}\\b`, 'i'), 'D Month YYYY'],
  [new RegExp(`^${MONTH_NAME} \\d\\d?,? \\d{4}\\b`, 'i'), 'Month D, YYYY'],
]

/** Stands for the day and the month in a date such as 03/04/1990, which could be read either way. */
const EITHER = 'NN'

/** How many values have each format. Nothing, unless most of them are dates. */
export function dateFormatsAmong(values: Counted): Map<string, number> {
  const formats = new Map<string, number>()
  let lead = 0

  for (const [text, times] of values) {
    const format = formatOf(text)
    if (format) formats.set(format, (formats.get(format) ?? 0) + times)
    lead += format ? times : -times
  }
  return lead > 0 ? withDoubtfulDatesJoined(formats) : new Map()
}

function formatOf(text: string): string | undefined {
  const [, mark] = YEAR_FIRST.exec(text) ?? []
  if (mark) return ['YYYY', 'MM', 'DD'].join(mark)

  const [, first, separator, second, year] = YEAR_LAST.exec(text) ?? []
  if (year) return [...dayAndMonth(Number(first), Number(second)), 'Y'.repeat(year.length)].join(separator)

  return OTHER_FORMATS.find(([pattern]) => pattern.test(text))?.[1]
}

function dayAndMonth(first: number, second: number): string[] {
  if (first > 12) return ['DD', 'MM']
  return second > 12 ? ['MM', 'DD'] : [EITHER, EITHER]
}

/** A date that could be read either way is no format of its own: it counts with the commoner order. */
function withDoubtfulDatesJoined(formats: Map<string, number>): Map<string, number> {
  const joined = new Map([...formats].filter(([format]) => !format.startsWith(EITHER)))
  const timesOf = (format: string) => joined.get(format) ?? 0

  for (const [format, times] of formats) {
    if (!format.startsWith(EITHER)) continue

    const dayFirst = format.replace(EITHER, 'DD').replace(EITHER, 'MM')
    const monthFirst = format.replace(EITHER, 'MM').replace(EITHER, 'DD')
    const likelier = timesOf(monthFirst) > timesOf(dayFirst) ? monthFirst : dayFirst
    joined.set(timesOf(likelier) > 0 ? likelier : `${dayFirst} or ${monthFirst}`, timesOf(likelier) + times)
  }
  return joined
}
