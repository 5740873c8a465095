// An account or a person as numbered values in columns.
import type { Kind } from '../../model/kinds'
import type { PlaceholderTest } from '../exactness'
import { type Dictionary, MISSING, type ValueId } from './dictionary'
import type { Scale } from './levels'

export interface ComparedAttribute {
  readonly attribute: string
  readonly kind: Kind
  /** For dates such as 03/04/1990. */
  readonly isMonthFirst?: boolean
}

export interface Column {
  /** Its place in a profile. */
  readonly at: number
  readonly attribute: string
  readonly kind: Exclude<Kind, 'fullName'>
  /** Set if it is only a part of its attribute. */
  readonly part: 'given' | 'family' | 'others' | undefined
  readonly scale: Scale
  readonly dictionary: Dictionary
  readonly plainFormOf: (text: string) => string
  /** That without its spaces, as the dictionary holds it. */
  readonly compactFormOf: (text: string) => string
}

/**
 * An account or a person: one value for each column, and then the generation, such as Jr. Someone with several values in
 * a column has several such rows, end to end.
 */
export type Profile = readonly ValueId[]

/** Where each value of a profile stands. */
export interface Layout {
  readonly attributes: readonly ComparedAttribute[]
  readonly all: readonly Column[]
  /** The first of their kind, which the guards go by. */
  readonly given: Column | undefined
  readonly family: Column | undefined
  readonly middle: Column | undefined
  /** The length of a profile's row. */
  readonly width: number
  readonly isPlaceholder: PlaceholderTest
}

/** Of a list, such as proxy addresses, and of all that one person's accounts hold. */
const MOST_VALUES = 16
const NO_VALUES: readonly ValueId[] = []
const EMPTY_ROWS: (readonly ValueId[])[] = []

export function emptyProfile(width: number): ValueId[] {
  return (EMPTY_ROWS[width] ??= Array.from({ length: width }, () => MISSING)).slice()
}

/** `at` is a column's place. */
export function valuesIn(profile: Profile, width: number, at: number): readonly ValueId[] {
  if (at >= profile.length || profile[at] === MISSING) return NO_VALUES

  const ids = [profile[at]!]
  for (let place = at + width; place < profile.length && profile[place] !== MISSING; place += width)
    ids.push(profile[place]!)
  return ids
}

/** Puts a value that the column lacks under its others. Gives a longer copy if that takes another row. */
export function withValue(profile: ValueId[], width: number, at: number, id: ValueId): ValueId[] {
  if (id === MISSING) return profile

  let place = at
  for (; place < profile.length && profile[place] !== MISSING; place += width)
    if (profile[place] === id) return profile
  if (place >= MOST_VALUES * width) return profile

  const roomy = place < profile.length ? profile : profile.concat(emptyProfile(width))
  roomy[place] = id
  return roomy
}
