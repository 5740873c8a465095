import type * as Luxon from 'luxon'
import { DAY_MS, MINUTE_MS } from '../dates'
import { didYouMean } from '../nearest'
import { fail } from '../value-error'
import { type Moment, clockOf, inUtc } from './moment'

const HOURS_FROM_UTC = {
  UTC: 0,
  GMT: 0,
  EDT: -4,
  EST: -5,
  CDT: -5,
  CST: -6,
  MDT: -6,
  MST: -7,
  PDT: -7,
  PST: -8,
  AKDT: -8,
  AKST: -9,
  HDT: -9,
  HST: -10,
}

/** In minutes. Other countries' abbreviations are left out, since many stand for several zones. */
export const ZONE_OFFSETS: ReadonlyMap<string, number> = new Map(
  Object.entries(HOURS_FROM_UTC).map(([name, hours]) => [name, hours * 60]),
)

export interface Zone {
  offsetAt(ms: number): number
  nameAt(ms: number): string | undefined
}

/** An IANA name, or `±hh:mm`. */
export function zoneNamed(name: string): Zone {
  // The library is slow to load, and few configs name a zone.
  const { FixedOffsetZone, IANAZone } = require('luxon') as typeof Luxon

  const isOffset = /^[+-]([01]\d|2[0-3]):[0-5]\d$/.test(name)
  const isNamed = /^[a-z]/i.test(name) && IANAZone.isValidZone(name)
  if (!isOffset && !isNamed) {
    const hint = didYouMean(name, Intl.supportedValuesOf('timeZone'))
    fail(`"${name}" is no time zone. Write a name such as Europe/Oslo, or an offset such as +05:30.${hint}`)
  }

  const zone = isOffset ? FixedOffsetZone.parseSpecifier(`UTC${name}`) : IANAZone.create(name)
  return {
    // Before standard time, offsets had seconds.
    offsetAt: (ms) => Math.round(zone.offset(ms)),
    nameAt(ms) {
      const abbreviation = zone.offsetName(ms, { format: 'short', locale: 'en-US' }) ?? ''
      return ZONE_OFFSETS.get(abbreviation) ? abbreviation : undefined
    },
  }
}

export function inZone({ ms, nanos }: Moment, zone: Zone): Moment {
  return { ms, nanos, offset: zone.offsetAt(ms), zoneName: () => zone.nameAt(ms) }
}

/** The instant at which clocks in `zone` show that reading. An hour that is repeated or skipped has the earlier offset. */
export function assumingZone(moment: Moment, zone: Zone): Moment {
  const reading = clockOf(moment).getTime()
  const before = zone.offsetAt(reading - DAY_MS)
  const after = zone.offsetAt(reading + DAY_MS)

  const fits = (offset: number) => zone.offsetAt(reading - offset * MINUTE_MS) === offset
  const offset = before !== after && !fits(before) && fits(after) ? after : before
  return inUtc(reading - offset * MINUTE_MS, moment.nanos)
}
