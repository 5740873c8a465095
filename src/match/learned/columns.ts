// Turns attributes into columns of numbered values. A name makes up to three columns.
import { type Attributes, hasValue, textOf, valueOf } from '../../model/attributes'
import type { Kind } from '../../model/kinds'
import { type NameField, generationOf } from '../../values/name-parts'
import { type PlaceholderTest, placeholderTest } from '../exactness'
import { LONGEST_COMPARED_VALUE, ValueTooLongError } from '../value-limit'
import { dateDigits } from './date-digits'
import { Dictionary, MISSING, type ValueId } from './dictionary'
import { mayBeBirthDate } from './kinds'
import * as scales from './levels'
import { Nicknames } from './nicknames'
import * as plain from './plain-forms'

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
  readonly scale: scales.Scale
  readonly dictionary: Dictionary
  readonly plainFormOf: (text: string) => string
}

/**
 * An account or a person: one value for each column, and then the generation, such as Jr. Someone with several values in
 * a column has several such rows, end to end.
 */
export type Profile = readonly ValueId[]

export interface ColumnSettings {
  readonly placeholderValues: readonly string[]
  readonly matchNicknames: readonly string[]
}

export const NAME_KINDS: readonly Kind[] = ['givenName', 'familyName', 'fullName']
const FIELDS: Partial<Record<Kind, NameField>> = {
  givenName: 'given',
  familyName: 'family',
  fullName: 'full',
}
/** Engineer II is no one's son. */
const OF_A_JOB = /grade|level|band|tier|class|job|step|rank|stufe/i
/** Of a list, such as proxy addresses, and of all that one person's accounts hold. */
const MOST_VALUES = 16

export class Columns {
  readonly all: Column[] = []
  readonly nicknames: Nicknames
  /** The first of their kind, which the guards go by. */
  readonly given: Column | undefined
  readonly family: Column | undefined
  readonly middle: Column | undefined
  readonly birth: Column | undefined
  /** The length of a profile's row. */
  readonly width: number
  readonly isPlaceholder: PlaceholderTest

  /** Given and family names share one, since they get swapped. */
  private readonly names = new Dictionary()

  constructor(
    readonly attributes: readonly ComparedAttribute[],
    { placeholderValues, matchNicknames }: ColumnSettings,
    /** It settles the century of a year with two digits. */
    private readonly now: number,
  ) {
    this.isPlaceholder = placeholderTest(placeholderValues)
    this.nicknames = new Nicknames(matchNicknames)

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
  }

  profileOf(values: Attributes): Profile {
    const cells: ValueId[][] = Array.from({ length: this.width }, () => [])
    const put = (column: Column, text: string) => cells[column.at]!.push(column.dictionary.idOf(text))
    const noteGeneration = (generation = '') => cells.at(-1)!.push(this.names.idOf(generation))
    const fullNames: [attribute: string, name: plain.NameParts][] = []
    const middleNames: string[] = []

    for (const { attribute, kind } of this.attributes) {
      for (const text of textsIn(values, attribute)) {
        if (text.length > LONGEST_COMPARED_VALUE) throw new ValueTooLongError(attribute, text.length)
        // III is also one character three times.
        const lone =
          text.length <= 4 && !NAME_KINDS.includes(kind) && !OF_A_JOB.test(attribute) && generationOf(text)
        if (lone) noteGeneration(lone)
        if (lone || this.isPlaceholder(text)) continue

        const column = this.all.find((each) => each.attribute === attribute && !each.part)
        const field = FIELDS[kind]
        if (!field) {
          put(column!, column!.plainFormOf(text))
          continue
        }

        const name = plain.plainParts(text, field)
        if (name.generation) noteGeneration(name.generation)
        if (!column) fullNames.push([attribute, name])
        else for (const each of field === 'given' ? name.given : [name.family]) put(column, each)
        if (column && column === this.given && name.others) middleNames.push(name.others)
      }
    }

    for (const [attribute, name] of fullNames) {
      const [given, family] = [this.given!, this.family!]
      const isEmpty = ({ at }: Column) => cells[at]!.every((id) => id === MISSING)
      if (isEmpty(given) && (name.family || isEmpty(family))) for (const each of name.given) put(given, each)
      if (isEmpty(family)) put(family, name.family)

      const counted = [cells[given.at]![0] ?? MISSING, ...cells[family.at]!]
        .filter((id) => id !== MISSING)
        .flatMap((id) => this.names.wordsOf(id))
      const others = name.others.split(' ').filter((word) => !counted.includes(word))
      put(
        this.all.find((each) => each.attribute === attribute && each.part === 'others')!,
        others.join(' '),
      )
    }
    for (const others of middleNames) put(this.middle!, others)
    return this.rowsOf(cells)
  }

  /** One person's, with each value once and the first profile's in front. */
  combine(profiles: readonly Profile[]): Profile {
    if (profiles.length === 1) return profiles[0]!

    const cells: ValueId[][] = Array.from({ length: this.width }, () => [])
    for (const profile of profiles) {
      for (const [at, id] of profile.entries()) cells[at % this.width]!.push(id)
    }
    return this.rowsOf(cells)
  }

  /** `at` is a column's place. */
  valuesIn(profile: Profile, at: number): ValueId[] {
    const ids: ValueId[] = []
    for (let place = at; place < profile.length && profile[place] !== MISSING; place += this.width)
      ids.push(profile[place]!)
    return ids
  }

  generationsIn(profile: Profile): ValueId[] {
    return this.valuesIn(profile, this.width - 1)
  }

  private rowsOf(cells: ValueId[][]): Profile {
    const kept = cells.map((ids) => ids.filter((id, at) => id !== MISSING && ids.indexOf(id) === at))
    const rows = Math.min(MOST_VALUES, Math.max(1, ...kept.map(({ length }) => length)))

    return Array.from(
      { length: rows * this.width },
      (_, at) => kept[at % this.width]![Math.floor(at / this.width)] ?? MISSING,
    )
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
    this.all.push({ at: this.all.length, attribute, kind, part, scale, dictionary, plainFormOf })
  }
}

export function levelOf({ scale, dictionary }: Column, a: ValueId, b: ValueId): scales.Level {
  return a === b ? 'same' : scale.levelOf(dictionary, a, b)
}

/** A list gives its items. */
export function textsIn(values: Attributes, attribute: string): string[] {
  const value = valueOf(values, attribute)
  return (Array.isArray(value) ? value : [value]).filter(hasValue).map((item) => textOf(item))
}
