// `$Datefns`
import { DAY_MS, addMonths, isValidDate, shiftDate, startOfDay, toDate } from '../../../values/dates'
import { readingPattern, writeDate } from '../../../values/time/template-patterns'
import { fail } from '../../../values/value-error'
import { toPrimitive } from '../values'
import { Helper, type HelperFunction } from './helper'

const LONGEST_PATTERN = 200

const timeOf = (value: unknown) => toDate(value).getTime()
const isPattern = (value: unknown): value is string => typeof value === 'string' && value !== ''

function validDate(value: unknown): Date {
  const date = toDate(value)
  // The message is logged, and the value may be a date of birth.
  return isValidDate(date) ? date : fail('$Datefns was given a value that is not a date')
}

/** NG 2.1 ignores the pattern, so under it a text that does not fit is read as it always was. */
function parse(value: unknown, pattern: unknown, now: number, isStrict: boolean): Date {
  if (typeof value !== 'string' || !isPattern(pattern)) return validDate(value)

  const moment = pattern.length <= LONGEST_PATTERN ? readingPattern(pattern).read(value, now) : undefined
  if (moment) return new Date(moment.ms)
  return isStrict ? fail('$Datefns.parse was given a text that does not fit its pattern') : validDate(value)
}

function shiftBy(unit: 'days' | 'months' | 'years', sign: 1 | -1): HelperFunction {
  return {
    takes: 'date, n',
    gives: `n ${unit} ${sign > 0 ? 'later' : 'earlier'}${unit === 'days' ? '' : '. A day past the end of the month becomes its last'}`,
    example: '"2025-03-31", 1',
    call([date, count], { budget }) {
      const amount = sign * Math.trunc(Number(toPrimitive(count, budget)))
      if (unit === 'days') return shiftDate(toDate(date), { days: amount })
      return addMonths(toDate(date), unit === 'years' ? 12 * amount : amount)
    },
  }
}

function comparison(gives: string, holds: (a: number, b: number) => boolean): HelperFunction {
  return {
    takes: 'a, b',
    gives,
    example: '"2025-01-15", "2025-02-01"',
    call: ([a, b]) => holds(timeOf(a), timeOf(b)),
  }
}

export function datesHelper(isAs22: boolean): Helper {
  const countedFrom = (value: unknown) => (isAs22 ? startOfDay(validDate(value)).getTime() : timeOf(value))

  return new Helper({
    now: { takes: '', gives: 'The time at which the run began', call: (_, { now }) => new Date(now) },
    parse: {
      takes: 'text, [pattern]',
      gives: 'A date, read by the pattern if the whole text fits it',
      example: '"03/04/2024", "dd/MM/yyyy"',
      call: ([date, pattern], { now }) => parse(date, pattern, now, isAs22),
    },
    parseISO: { takes: 'text', gives: 'A date', example: '"2024-04-03"', call: ([date]) => validDate(date) },
    format: {
      takes: 'date, [pattern]',
      gives: "The date as text, by date-fns's tokens. By default in ISO 8601",
      example: '"2025-01-15", "dd.MM.yyyy"',
      call([date, pattern], { budget }) {
        if (!isPattern(pattern)) return validDate(date).toISOString()
        budget.allowLength(pattern.length)
        return writeDate(validDate(date), pattern, { hasOffsetZ: isAs22 })
      },
    },
    getYear: {
      takes: 'date',
      gives: 'Its year',
      example: '"2025-01-15"',
      call: ([date]) => validDate(date).getUTCFullYear(),
    },
    addDays: shiftBy('days', 1),
    addMonths: shiftBy('months', 1),
    addYears: shiftBy('years', 1),
    subDays: shiftBy('days', -1),
    subMonths: shiftBy('months', -1),
    subYears: shiftBy('years', -1),
    startOfDay: {
      takes: 'date',
      gives: 'The first millisecond of its day',
      example: '"2025-01-15T09:30"',
      call: ([date]) => startOfDay(toDate(date)),
    },
    endOfDay: {
      takes: 'date',
      gives: 'The last one',
      example: '"2025-01-15T09:30"',
      call: ([date]) => new Date(startOfDay(toDate(date)).getTime() + DAY_MS - 1),
    },
    isBefore: comparison('Whether a is earlier', (a, b) => a < b),
    isAfter: comparison('Whether a is later', (a, b) => a > b),
    isEqual: comparison('Whether they are one instant', (a, b) => a === b),
    isValid: {
      takes: 'value',
      gives: 'Whether it reads as a date',
      example: '"soon"',
      call: ([date]) => isValidDate(toDate(date)),
    },
    differenceInDays: {
      takes: 'a, b',
      gives: 'a less b, in periods of 24 hours, rounded down',
      example: '"2025-02-01", "2025-01-15"',
      call: ([a, b]) => Math.floor((countedFrom(a) - countedFrom(b)) / DAY_MS),
    },
  })
}
