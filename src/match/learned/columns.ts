// Turns attributes into columns of numbered values. A name makes up to three columns.
import type { Attributes } from '../../model/attributes'
import type { Kind } from '../../model/kinds'
import { type PlaceholderTest, placeholderTest } from '../exactness'
import { dateDigits } from './date-digits'
import { Dictionary, type ValueId } from './dictionary'
import { mayBeBirthDate } from './kinds'
import * as scales from './levels'
import { type Nicknames, nicknamesWith } from './nicknames'
import * as plain from './plain-forms'
import {
  type Column,
  type ComparedAttribute,
  type Layout,
  type Profile,
  emptyProfile,
  valuesIn,
  withValue,
} from './profile'
import { ProfileReader } from './profile-reader'
import { remembering } from '../../values/remember'

export interface ColumnSettings {
  readonly placeholderValues: readonly string[]
  readonly matchNicknames: readonly string[]
}

export const NAME_KINDS: readonly Kind[] = ['givenName', 'familyName', 'fullName']

export class Columns implements Layout {
  readonly all: Column[] = []
  readonly nicknames: Nicknames
  readonly given: Column | undefined
  readonly family: Column | undefined
  readonly middle: Column | undefined
  readonly birth: Column | undefined
  readonly width: number
  readonly isPlaceholder: PlaceholderTest

  /** Given and family names share one, since they get swapped. */
  private readonly names = new Dictionary()
  private readonly reader: ProfileReader

  constructor(
    readonly attributes: readonly ComparedAttribute[],
    { placeholderValues, matchNicknames }: ColumnSettings,
    /** It settles the century of a year with two digits. */
    private readonly now: number,
  ) {
    this.isPlaceholder = placeholderTest(placeholderValues)
    this.nicknames = nicknamesWith(matchNicknames)

    for (const { attribute, kind, isMonthFirst } of attributes) {
      if (kind !== 'fullName') this.add(attribute, kind, undefined, isMonthFirst)
    }
    for (const { attribute } of attributes.filter(({ kind }) => kind === 'fullName')) {
      if (!this.firstOf('givenName')) this.add(attribute, 'givenName', 'given')
      if (!this.firstOf('familyName')) this.add(attribute, 'familyName', 'family')
      this.add(attribute, 'text', 'others')
    }
    const firstGiven = this.firstOf('givenName')
    if (firstGiven && !this.all.some(({ part }) => part === 'others'))
      this.add(firstGiven.attribute, 'text', 'others')

    this.given = this.firstOf('givenName')
    this.family = this.firstOf('familyName')
    this.middle = this.all.find(({ part }) => part === 'others')
    this.birth = this.all.find(({ kind, attribute }) => kind === 'date' && mayBeBirthDate(attribute))
    this.width = this.all.length + 1
    this.reader = new ProfileReader(this, this.names)
  }

  profileOf(values: Attributes): Profile {
    return this.reader.read(values)
  }

  /** One person's, with each value once and the first profile's in front. */
  combine(profiles: readonly Profile[]): Profile {
    if (profiles.length === 1) return profiles[0]!

    const { width } = this
    let combined = emptyProfile(width)
    for (const profile of profiles) {
      for (let at = 0; at < profile.length; at++)
        combined = withValue(combined, width, at % width, profile[at]!)
    }
    return combined
  }

  /** `at` is a column's place. */
  valuesIn(profile: Profile, at: number): readonly ValueId[] {
    return valuesIn(profile, this.width, at)
  }

  generationsIn(profile: Profile): readonly ValueId[] {
    return this.valuesIn(profile, this.width - 1)
  }

  private firstOf(kind: Kind): Column | undefined {
    return this.all.find((column) => column.kind === kind)
  }

  private add(attribute: string, kind: Column['kind'], part: Column['part'], isMonthFirst = false): void {
    const reading = {
      orders: isMonthFirst ? 'mdy,dmy' : 'dmy,mdy',
      now: this.now,
      isBirthDate: mayBeBirthDate(attribute),
    }
    const ways: Record<Column['kind'], [scales.Scale, Column['plainFormOf']]> = {
      givenName: [scales.givenNameScale(this.nicknames), plain.plainText],
      familyName: [scales.FAMILY_NAME_SCALE, plain.plainText],
      date: [scales.DATE_SCALE, (text) => dateDigits(text, reading)],
      identifier: [scales.NUMBER_SCALE, plain.plainIdentifier],
      phone: [scales.NUMBER_SCALE, plain.plainPhone],
      code: [scales.CODE_SCALE, plain.plainCode],
      email: [scales.EMAIL_SCALE, plain.plainEmail],
      address: [scales.TEXT_SCALE, plain.plainAddress],
      text: [part ? scales.middleNameScale(this.nicknames) : scales.TEXT_SCALE, plain.plainText],
    }
    const [scale, plainFormOf] = ways[kind]
    const dictionary = NAME_KINDS.includes(kind) ? this.names : new Dictionary()
    const compactFormOf = remembering((text) => plainFormOf(text).replaceAll(' ', ''), 5000)
    this.all.push({
      at: this.all.length,
      attribute,
      kind,
      part,
      scale,
      dictionary,
      plainFormOf,
      compactFormOf,
    })
  }
}

export function levelOf({ scale, dictionary }: Column, a: ValueId, b: ValueId): scales.Level {
  return a === b ? 'same' : scale.levelOf(dictionary, a, b)
}
