import { MINUTE_MS } from '../dates'

/** An instant, and the offset that it was written with. The machine's zone never matters. */
export interface Moment {
  /** Since 1970, in UTC. */
  readonly ms: number
  /** What a `Date` cannot hold: the nanoseconds past that millisecond. */
  readonly nanos: number
  /** In minutes ahead of UTC. */
  readonly offset: number
  /** Such as `PDT`. It is slow to find, and seldom printed. */
  readonly zoneName?: () => string | undefined
}

export interface DateFormat {
  readonly write: (moment: Moment) => string
  /** Nothing if the text does not fit, or names a day or time that does not exist. */
  read(text: string, now: number): Moment | undefined
}

export function inUtc(ms: number, nanos = 0): Moment {
  return { ms, nanos, offset: 0 }
}

/** A date whose UTC fields are what a clock at the moment's offset shows. */
export function clockOf({ ms, offset }: Moment): Date {
  return new Date(ms + offset * MINUTE_MS)
}

export function withClock(moment: Moment, clock: Date): Moment {
  return { ...moment, ms: clock.getTime() - moment.offset * MINUTE_MS }
}

export function compareMoments(a: Moment, b: Moment): number {
  return a.ms - b.ms || a.nanos - b.nanos
}
