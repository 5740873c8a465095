// The patterns of Velocity's $Datefns.
import type * as Utc from '@date-fns/utc/date/mini'
import type * as Format from 'date-fns/format'
import { remembering } from '../remember'
import { fail } from '../value-error'
import * as fields from './fields'
import { type Field, layoutOf, literal } from './layout'

const QUOTED_OR_LETTERS = /'(?:[^']|'')*'?|([a-zA-Z])\1*/g
const READ_TOKEN = /(yyyy|yy|M{1,4}|dd?|E{1,4}|HH?|hh?|mm?|ss?|SSS|a|X{1,3}|Z{1,3}|x{1,3})/

/** Characters of private use. Quotes would not do, since they would join a quoted text beside them. */
const STAND_IN = { T: '\ue000', Z: '\ue001' }

const QUANTITIES: Readonly<Record<string, fields.QuantityName>> = {
  y: 'year',
  M: 'month',
  d: 'day',
  H: 'hour',
  h: 'hourTo12',
  m: 'minute',
  s: 'second',
  S: 'millisecond',
}

/** By date-fns's tokens, in UTC. A bare `T` is text, and so is a `Z`, unless it stands for the offset as in NG 2.2. */
export function writeDate(date: Date, pattern: string, { hasOffsetZ }: { hasOffsetZ: boolean }): string {
  // The library is slow to load, and many commands never need it.
  const { format } = require('date-fns/format') as typeof Format
  const { UTCDateMini } = require('@date-fns/utc/date/mini') as typeof Utc

  const tokens = pattern.replace(QUOTED_OR_LETTERS, (piece) => {
    if (/^(Y+|DD?)$/.test(piece))
      fail(`a date pattern has ${piece}. The year is yyyy, and the day of the month dd`)
    if (hasOffsetZ && piece.startsWith('Z')) return 'xx'
    return /^[TZ]/.test(piece) ? piece.replaceAll('T', STAND_IN.T).replaceAll('Z', STAND_IN.Z) : piece
  })
  try {
    const text = format(new UTCDateMini(date.getTime()), tokens, { useAdditionalDayOfYearTokens: true })
    return text.replaceAll(STAND_IN.T, 'T').replaceAll(STAND_IN.Z, 'Z')
  } catch {
    return fail("a date pattern has a letter that is no token. Put text in single quotes, as in 'at'")
  }
}

/** For reading. Text in quotes, and whatever is no token, must be there as it stands. */
export const readingPattern = remembering((pattern) =>
  layoutOf(pattern.split("'").flatMap((piece, at) => (at % 2 === 0 ? fieldsIn(piece) : [literal(piece)]))),
)

function fieldsIn(pattern: string): Field[] {
  return pattern.split(READ_TOKEN).map((piece, at) => (at % 2 === 0 ? literal(piece) : fieldOf(piece)))
}

function fieldOf(token: string): Field {
  const length = token.length === 4 ? 'long' : 'short'
  if (token === 'yy') return fields.shortYear(1950)
  if (token === 'a') return fields.halfOfDay('AM', 'PM')
  if (token.startsWith('MMM')) return fields.monthName(length)
  if (token.startsWith('E')) return fields.weekdayName(length)

  const quantity = QUANTITIES[token.charAt(0)]
  if (quantity) return fields.numeric(quantity, token.length, token.length === 1 ? '1,2' : undefined)
  return fields.anyOffset(fields.offset('hhmm'))
}
