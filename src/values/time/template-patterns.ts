// The patterns of Velocity's $Datefns. Whatever is no token is copied.
import { remembering } from '../remember'
import * as fields from './fields'
import { type Field, layoutOf, literal } from './layout'

const TOKEN = /(yyyy|yy|MM?|dd?|HH?|mm?|ss?)/
const TOKEN_OR_OFFSET = /(yyyy|yy|MM?|dd?|HH?|mm?|ss?|X{1,3}|Z{1,3}|x{1,3})/

const QUANTITIES: Readonly<Record<string, fields.QuantityName>> = {
  y: 'year',
  M: 'month',
  d: 'day',
  H: 'hour',
  m: 'minute',
  s: 'second',
}

export const plainPattern = remembering((pattern) => layoutOf(fieldsIn(pattern, TOKEN)))

/** NG 2.2 also knows offsets, and drops single quotes. */
export const patternWithOffsets = remembering((pattern) =>
  layoutOf(pattern.split("'").flatMap((piece) => fieldsIn(piece, TOKEN_OR_OFFSET))),
)

function fieldsIn(pattern: string, token: RegExp): Field[] {
  return pattern.split(token).map((piece, at) => (at % 2 === 0 ? literal(piece) : fieldOf(piece)))
}

function fieldOf(token: string): Field {
  if (token === 'yy') return fields.shortYear(1950)

  const quantity = QUANTITIES[token.charAt(0)]
  if (quantity) return fields.numeric(quantity, token.length, token.length === 1 ? '1,2' : undefined)

  const shape = token.startsWith('Z') ? 'hhmm' : fields.shapeOfLetters(token)
  return fields.anyOffset(fields.offset(shape, { writesZ: token.startsWith('X') }))
}
