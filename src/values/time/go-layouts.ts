// Go's layouts, which formatters use: the moment `Mon Jan 2 15:04:05 MST 2006`, written as the date should be.
import { didYouMean } from '../nearest'
import { lazily } from '../remember'
import { fail } from '../value-error'
import { WIN32_EPOCH } from './epochs'
import * as fields from './fields'
import { type Field, layoutOf, literal } from './layout'
import type { DateFormat, Moment } from './moment'

export const NAMED_LAYOUTS: ReadonlyMap<string, string> = new Map([
  ['dateonly', '2006-01-02'],
  ['timeonly', '15:04:05'],
  ['datetime', '2006-01-02 15:04:05'],
  ['kitchen', '3:04PM'],
  ['rfc822', '02 Jan 06 15:04 MST'],
  ['rfc822z', '02 Jan 06 15:04 -0700'],
  ['rfc850', 'Monday, 02-Jan-06 15:04:05 MST'],
  ['rfc1123', 'Mon, 02 Jan 2006 15:04:05 MST'],
  ['rfc1123z', 'Mon, 02 Jan 2006 15:04:05 -0700'],
  ['rfc3339', '2006-01-02T15:04:05Z07:00'],
  ['rfc3339nano', '2006-01-02T15:04:05.999999999Z07:00'],
  ['ansic', 'Mon Jan _2 15:04:05 2006'],
  ['unixdate', 'Mon Jan _2 15:04:05 MST 2006'],
  ['rubydate', 'Mon Jan 02 15:04:05 -0700 2006'],
  ['stamp', 'Jan _2 15:04:05'],
  ['stampmilli', 'Jan _2 15:04:05.000'],
  ['stampmicro', 'Jan _2 15:04:05.000000'],
  ['stampnano', 'Jan _2 15:04:05.000000000'],
  ['layout', "01/02 03:04:05PM '06 -0700"],
])

/** Tried in this order. With slashes the month is always first, so that no two rows are read differently. */
export const DETECTED_LAYOUTS: readonly string[] = [
  'rfc3339nano',
  '2006-01-02T15:04:05',
  '2006-01-02T15:04',
  'datetime',
  'dateonly',
  '20060102150405Z0700',
  '20060102',
  '2006/01/02',
  '01/02/2006',
  '1/2/2006',
  '1/2/2006 15:04:05',
  '1/2/2006 15:04',
  '1/2/2006 3:04 PM',
  '1/2/2006 3pm',
  '02-Jan-2006',
  'Jan 2, 2006',
  'January 2, 2006',
  'rfc1123z',
]

/** The longest token comes first. */
const TOKEN =
  /(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|2006|__2|_2(?!006)|002|0[1-6]|15|[1-5]|PM|pm|[-Z]07(?::?00)?|[.,](?:0+|9+)(?!\d))/
const FRACTION = /^[.,]/
/** Veza's users write a sample value in place of a layout. */
const GENERALIZED_TIME = /^\d{14}\.0(Z|[+-]\d{4})$/

const tokenFields = lazily((): Readonly<Record<string, Field>> => ({
  '2006': fields.numeric('year', 4),
  '06': fields.shortYear(1969),
  January: fields.monthName('long'),
  Jan: fields.monthName('short'),
  '01': fields.numeric('month', 2),
  '1': fields.numeric('month', 1, '1,2'),
  '02': fields.numeric('day', 2),
  '2': fields.numeric('day', 1, '1,2'),
  _2: fields.numeric('day', 2, '1,2', ' '),
  '002': fields.numeric('dayOfYear', 3),
  __2: fields.numeric('dayOfYear', 3, '1,3', ' '),
  Monday: fields.weekdayName('long'),
  Mon: fields.weekdayName('short'),
  '15': fields.numeric('hour', 2, '1,2'),
  '03': fields.numeric('hourTo12', 2),
  '3': fields.numeric('hourTo12', 1, '1,2'),
  '04': fields.numeric('minute', 2),
  '4': fields.numeric('minute', 1, '1,2'),
  '05': fields.numeric('second', 2),
  '5': fields.numeric('second', 1, '1,2'),
  PM: fields.halfOfDay('AM', 'PM'),
  pm: fields.halfOfDay('am', 'pm'),
  '-07': fields.offset('hh'),
  '-0700': fields.offset('hhmm'),
  '-07:00': fields.offset('hh:mm'),
  Z07: fields.offset('hh', { writesZ: true }),
  Z0700: fields.offset('hhmm', { writesZ: true }),
  'Z07:00': fields.offset('hh:mm', { writesZ: true }),
  MST: fields.ZONE_NAME,
}))

const detectedFormats = lazily(() => DETECTED_LAYOUTS.map(goLayout))
const dateOnly = lazily(() => [goLayout('dateonly')])

/** Takes a layout, or the name of one in any case. */
export function goLayout(written: string): DateFormat {
  const name = written.toLowerCase()
  if (name === 'win32') return WIN32_EPOCH

  const suffix = GENERALIZED_TIME.exec(written)?.[1]
  if (suffix) {
    const zone = suffix === 'Z' ? 'Z0700' : '-0700'
    const { write } = atOffset(goFields(`20060102150405.0${zone}`), fields.offsetIn(suffix))
    return { ...goFields('20060102150405Z0700'), write }
  }

  const layout = NAMED_LAYOUTS.get(name) ?? written
  // "rfc3393" has tokens, and would print digits that look like a date.
  if (!TOKEN.test(layout) || /^(rfc|iso|win)[ -]?\d+\w*$/i.test(layout)) {
    const hint = didYouMean(name, [...NAMED_LAYOUTS.keys(), 'win32'])
    fail(
      `"${written}" is no layout. Write 2 January 2006, 15:04:05 as it should look, such as 2006-01-02.${hint}`,
    )
  }
  return layout.endsWith('Z') ? atOffset(goFields(layout), 0) : goFields(layout)
}

export function detectDate(text: string): { moment: Moment; format: DateFormat } | undefined {
  for (const format of formatsThatMayFit(text)) {
    const moment = format.read(text, 0)
    if (moment) return { moment, format }
  }
  return undefined
}

function formatsThatMayFit(text: string): readonly DateFormat[] {
  // By far the commonest, and no layout before it is as short.
  if (text.length === 10 && text[4] === '-') return dateOnly()
  return /^\d{18}$/.test(text) ? [WIN32_EPOCH] : detectedFormats()
}

function goFields(layout: string): DateFormat {
  // Literal text is at the even places, and tokens are at the odd ones.
  const pieces = layout.split(TOKEN)

  const all = pieces.flatMap((piece, at): Field[] => {
    if (at % 2 === 0) return piece ? [literal(piece)] : []

    const field =
      tokenFields()[piece] ?? fields.fraction(piece.charAt(0), piece.length - 1, piece.endsWith('0'))
    const hasOwnFraction = pieces[at + 1] === '' && FRACTION.test(pieces[at + 2] ?? '')
    return (piece === '05' || piece === '5') && !hasOwnFraction ? [field, fields.ANY_FRACTION] : [field]
  })
  return layoutOf(all, { firstYear: 0 })
}

function atOffset(format: DateFormat, offset: number): DateFormat {
  return { ...format, write: ({ ms, nanos }) => format.write({ ms, nanos, offset }) }
}
