import { MINUTE_MS, shiftDate } from '../../../values/dates'
import { WIN32_EPOCH, WIN32_NEVER } from '../../../values/time/epochs'
import { detectDate, goLayout } from '../../../values/time/go-layouts'
import { type DateFormat, type Moment, clockOf, withClock } from '../../../values/time/moment'
import { type Zone, assumingZone, inZone, zoneNamed } from '../../../values/time/zones'
import { fail } from '../../../values/value-error'
import { wholeNumber } from '../../../values/whole-number'
import type { Step } from '../run'
import type { FormatterFunction, FunctionTable } from './function'

const amount = wholeNumber()
const MOST_AMOUNTS = 4

function detected(value: string): { moment: Moment; format: DateFormat } {
  return (
    detectDate(value) ??
    fail(
      'a date is impossible, or in no layout that is detected. Give DATE_FORMAT its layout as a second argument',
    )
  )
}

/** With no `output`, the result has the layout of the input. */
function changing(output: DateFormat | undefined, change: (moment: Moment) => Moment): Step {
  return (value) => {
    const { moment, format } = detected(value)
    return (output ?? format).write(change(moment))
  }
}

function shifted(moment: Moment, [hours = 0, days = 0, months = 0, years = 0]: readonly number[]): Moment {
  const moved = withClock(moment, shiftDate(clockOf(moment), { years, months, days }))
  return { ...moved, ms: moved.ms + hours * 60 * MINUTE_MS }
}

function zoning(gives: string, change: (moment: Moment, zone: Zone) => Moment): FormatterFunction {
  return {
    takes: 'zone, [layout]',
    gives,
    example: ['2024-07-01T09:00:00Z', '"America/New_York"'],
    build(args) {
      const zone = args.read(0, zoneNamed)
      return changing(args.optional(1, goLayout), (moment) => change(moment, zone))
    },
  }
}

export const DATES: FunctionTable = {
  DATE_FORMAT: {
    takes: 'layout, [input layout]',
    gives: 'The date in that layout. Its offset is kept',
    example: ['25/12/2024', '"Jan 2, 2006", "02/01/2006"'],
    build(args) {
      const [output, input] = [args.read(0, goLayout), args.optional(1, goLayout)]
      if (!input) return changing(output, (moment) => moment)

      const problem = `a date is impossible, or does not fit the layout "${args.text(1)}"`
      return (value, { now }) => {
        if (input === WIN32_EPOCH && WIN32_NEVER.includes(value)) return ''
        return output.write(input.read(value, now) ?? fail(problem))
      }
    },
  },
  DATE_ADJUST: {
    takes: 'hours, [days], [months], [years], [layout]',
    gives:
      'That much later. A last argument in quotes is the layout. A day past the end of the month runs over',
    example: ['2025-01-31', '0, 0, 1'],
    build(args) {
      const last = args.count - 1
      const endsInLayout = last > 0 && (args.isQuoted(last) || !/^[+-]?[\d.]+$/.test(args.text(last)))
      const length = endsInLayout || last === MOST_AMOUNTS ? last : args.count

      const amounts = Array.from({ length }, (_, index) => args.read(index, amount))
      return changing(args.optional(length, goLayout), (moment) => shifted(moment, amounts))
    },
  },
  DATE_ADJUST_DAY: {
    takes: 'days, [layout]',
    gives: 'That many days later',
    example: ['02/15/2024', '-30'],
    build(args) {
      const amounts = [0, args.read(0, amount)]
      return changing(args.optional(1, goLayout), (moment) => shifted(moment, amounts))
    },
  },
  ASSUME_TIME_ZONE: zoning(
    'UTC, for a clock in that zone that shows the input. Any offset is ignored',
    assumingZone,
  ),
  UTC_TO_TIME_ZONE: zoning('The same instant in that zone', inZone),
}
