// The date formats of ISC's transforms: five named ones, and the patterns of Java's SimpleDateFormat.
import { shiftDate } from '../dates'
import { lazily } from '../remember'
import { fail } from '../value-error'
import { JAVA_EPOCH, WIN32_EPOCH } from './epochs'
import * as fields from './fields'
import { type Field, layoutOf, literal } from './layout'
import type { DateFormat } from './moment'

const PIECE = /'(?:[^']|'')*'|([a-zA-Z])\1*|[^a-zA-Z']+|'/g
const YEARS_BACK = 80

const QUANTITIES: Readonly<Record<string, fields.QuantityName>> = {
  y: 'year',
  Y: 'year',
  M: 'month',
  d: 'day',
  D: 'dayOfYear',
  u: 'weekday',
  H: 'hour',
  k: 'hourTo24',
  K: 'hourTo11',
  h: 'hourTo12',
  m: 'minute',
  s: 'second',
  S: 'millisecond',
}

const optional = (field: Field): Field => ({ ...field, pattern: `(?:${field.pattern})?` })
const separator = (characters: string): Field => ({ ...literal(''), pattern: `[${characters}]?` })

/** Reads a calendar date with as much of a time as it has, with or without separators. */
export const iso8601 = lazily((): DateFormat => {
  const time = [
    { ...fields.numeric('hour', 2), pattern: '(?:(?<=[T ])\\d\\d)?' },
    ...(['minute', 'second'] as const).flatMap((name) => [
      separator(':'),
      { ...fields.numeric(name, 2), pattern: '(?:(?<=[T ][\\d:]+)\\d\\d)?' },
    ]),
  ]
  const reading = layoutOf([
    fields.numeric('year', 4),
    separator('\\-'),
    fields.numeric('month', 2),
    separator('\\-'),
    fields.numeric('day', 2),
    separator('T '),
    ...time,
    fields.ANY_FRACTION,
    optional(fields.anyOffset(fields.offset('hh'))),
  ])
  return { ...reading, write: writerOf("yyyy-MM-dd'T'HH:mm:ss.SSSX") }
})

/** ISC writes `20240301093000.+0000`, and directories write `20240301093000.0Z`. */
function ldap(): DateFormat {
  const reading = layoutOf([
    fields.numeric('year', 4),
    ...(['month', 'day', 'hour', 'minute', 'second'] as const).map((name) => fields.numeric(name, 2)),
    fields.ANY_FRACTION,
    separator('.'),
    fields.anyOffset(fields.offset('hhmm')),
  ])
  return { ...reading, write: writerOf('yyyyMMddHHmmss.Z') }
}

export const NAMED_FORMATS: ReadonlyMap<string, () => DateFormat> = new Map([
  ['ISO8601', iso8601],
  ['LDAP', ldap],
  ['PEOPLE_SOFT', () => javaPattern('MM/dd/yyyy')],
  ['EPOCH_TIME_JAVA', () => JAVA_EPOCH],
  ['EPOCH_TIME_WIN32', () => WIN32_EPOCH],
])

export function javaFormat(nameOrPattern: string): DateFormat {
  return NAMED_FORMATS.get(nameOrPattern)?.() ?? javaPattern(nameOrPattern)
}

/** Java's `Y` is the year that the week belongs to, which is seldom what was meant. */
export function hasWeekYear(pattern: string): boolean {
  return !NAMED_FORMATS.has(pattern) && (pattern.match(PIECE) ?? []).some((piece) => piece.startsWith('Y'))
}

function writerOf(pattern: string): DateFormat['write'] {
  const format = javaPattern(pattern)
  return (moment) => format.write(moment)
}

function javaPattern(pattern: string): DateFormat {
  const pieces = pattern.match(PIECE) ?? fail('a date format is empty')
  return layoutOf(
    pieces.map((piece, at) => fieldOf(piece, isNumeric(pieces[at + 1] ?? ''))),
    { ignoresRest: true },
  )
}

function isNumeric(piece: string): boolean {
  return Object.hasOwn(QUANTITIES, piece.charAt(0)) && !piece.startsWith('MMM')
}

/** A number takes all the digits that it finds, unless another number follows it at once. */
function fieldOf(piece: string, isFollowedByNumber: boolean): Field {
  const letter = piece.charAt(0)
  const quantity = isNumeric(piece) ? QUANTITIES[letter] : undefined
  if (quantity) {
    const field = fields.numeric(quantity, piece.length, isFollowedByNumber ? undefined : '1,9')
    return quantity === 'year' && piece.length <= 2 ? nearbyYear(field, piece.length) : field
  }

  const length = piece.length >= 4 ? 'long' : 'short'
  switch (letter) {
    case 'M':
      return fields.eitherLength(fields.monthName, length)
    case 'E':
      return fields.eitherLength(fields.weekdayName, length)
    case 'a':
      return fields.halfOfDay('AM', 'PM')
    case 'z':
      return length === 'long'
        ? { ...fields.ZONE_NAME, write: () => 'Coordinated Universal Time' }
        : fields.ZONE_NAME
    case 'Z':
      return { ...fields.ZONE_NAME, write: (clock, moment) => fields.offset('hhmm').write(clock, moment) }
    case 'X':
      return fields.anyOffset(fields.offset(fields.shapeOfLetters(piece), { writesZ: true }))
    case "'":
      if (piece === "'") fail('a quote in the date format is not closed')
      return literal(piece.slice(1, -1).replaceAll("''", "'") || "'")
    default:
      if (/[a-z]/i.test(letter))
        fail(
          `the letter ${letter} is not supported in a date format. Use y M d D E u H h k K m s S a z Z X, and put text in single quotes`,
        )
      return literal(piece)
  }
}

/** Two digits are a year from 80 before now to 20 after. Any other number stands as it is. */
function nearbyYear(field: Field, width: number): Field {
  return {
    ...(width === 2 ? fields.shortYear(0) : field),
    pattern: field.pattern,
    read(text, parts, now) {
      parts.year = Number(text)
      if (text.length !== 2) return

      const earliest = shiftDate(new Date(now), { years: -YEARS_BACK })
      parts.year = fields.yearEndingIn(text, earliest.getUTCFullYear())
      parts.earliest = earliest.getTime()
    },
  }
}
