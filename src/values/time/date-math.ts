// ISC's date arithmetic, such as `now-5d/h`.
import { DAY_MS, MINUTE_MS, shiftDate } from '../dates'
import { fail } from '../value-error'

const UNIT_MS: Readonly<Record<string, number>> = {
  w: 7 * DAY_MS,
  d: DAY_MS,
  h: 60 * MINUTE_MS,
  m: MINUTE_MS,
  s: 1000,
}
const STEP = /([+-]\d{1,9})([yMwdhms])|\/([yMwdhms])/g

export interface DateMath {
  readonly startsNow: boolean
  apply(ms: number, roundsUp: boolean): number
}

export function dateMath(written: string): DateMath {
  const expression = written.replace(/\s/g, '')
  const stepsText = expression.replace(/^now/, '')
  if (expression === '' || stepsText.replace(STEP, '') !== '') {
    fail(
      'a date expression is an optional "now", then steps such as +1d, -2M or /h, with the units y M w d h m s',
    )
  }

  const steps = [...stepsText.matchAll(STEP)].map(([, count, unit = '', roundedTo]) => {
    if (roundedTo === 'w') fail('a date cannot be rounded to a week')
    if (!roundedTo) return (ms: number) => add(ms, Number(count), unit)
    return (ms: number, roundsUp: boolean) => add(startOf(ms, roundedTo), roundsUp ? 1 : 0, roundedTo)
  })
  return {
    startsNow: stepsText !== expression,
    apply: (start, roundsUp) => steps.reduce((ms, step) => step(ms, roundsUp), start),
  }
}

/** A day past the end of the month becomes its last. */
function add(ms: number, count: number, unit: string): number {
  const size = UNIT_MS[unit]
  if (size) return ms + count * size

  const date = new Date(ms)
  const shifted = shiftDate(date, { months: unit === 'y' ? 12 * count : count })
  return shifted.getUTCDate() === date.getUTCDate() ? shifted.getTime() : shifted.setUTCDate(0)
}

function startOf(ms: number, unit: string): number {
  const size = UNIT_MS[unit]
  if (size) return Math.floor(ms / size) * size

  const day = new Date(startOf(ms, 'd'))
  return day.setUTCMonth(unit === 'y' ? 0 : day.getUTCMonth(), 1)
}
