// Reads an account's or a person's attributes into a profile.
import { type Attributes, itemsIn } from '../../model/attributes'
import type { Kind } from '../../model/kinds'
import { type NameField, generationOf } from '../../values/name-parts'
import { remembering } from '../../values/remember'
import { LONGEST_COMPARED_VALUE, ValueTooLongError } from '../value-limit'
import {
  type Column,
  type ComparedAttribute,
  type Layout,
  type Profile,
  emptyProfile,
  valuesIn,
  withValue,
} from './profile'
import { type Dictionary, MISSING, type ValueId } from './dictionary'
import { type NameParts, plainParts } from './plain-forms'

/** What one text gives. */
interface Reading {
  /** For the attribute's own column. */
  readonly ids: readonly ValueId[]
  readonly generation: ValueId
  /** Only if there is more to it. */
  readonly name?: NameParts | undefined
}

interface Field {
  readonly attribute: string
  /** A full name has none of its own. */
  readonly column: Column | undefined
  /** Takes a full name's further words. */
  readonly others: Column | undefined
  readonly read: (text: string) => Reading
}

const FIELDS: Partial<Record<Kind, NameField>> = {
  givenName: 'given',
  familyName: 'family',
  fullName: 'full',
}
const NOTHING: Reading = { ids: [], generation: MISSING }
/** Engineer II is no one's son. */
const OF_A_JOB = /grade|level|band|tier|class|job|step|rank|stufe/i
const SELDOM_REPEATED: readonly Kind[] = ['identifier', 'email', 'phone', 'address', 'fullName']
const MOST_REMEMBERED = 5000

export class ProfileReader {
  private readonly fields: readonly Field[]

  constructor(
    private readonly columns: Layout,
    private readonly names: Dictionary,
  ) {
    this.fields = columns.attributes.map((compared) => {
      const own = columns.all.filter(({ attribute }) => attribute === compared.attribute)
      const column = own.find(({ part }) => !part)
      const read = (text: string) => this.readingOf(text, compared, column)
      return {
        attribute: compared.attribute,
        column,
        others: own.find(({ part }) => part === 'others'),
        read: SELDOM_REPEATED.includes(compared.kind) ? read : remembering(read, MOST_REMEMBERED),
      }
    })
  }

  read(values: Attributes): Profile {
    const { width, given, middle } = this.columns
    let profile = emptyProfile(width)
    const fullNames: [others: Column, name: NameParts][] = []
    const middleNames: string[] = []

    for (const { attribute, column, others, read } of this.fields) {
      for (const text of itemsIn(values, attribute)) {
        if (text.length > LONGEST_COMPARED_VALUE) throw new ValueTooLongError(attribute, text.length)

        const { ids, generation, name } = read(text)
        profile = withValue(profile, width, width - 1, generation)
        for (const id of ids) profile = withValue(profile, width, column!.at, id)
        if (name && !column) fullNames.push([others!, name])
        else if (name?.others && column === given) middleNames.push(name.others)
      }
    }

    for (const [others, name] of fullNames) profile = this.withFullName(profile, others, name)
    for (const text of middleNames) profile = this.withText(profile, middle!, text)
    return profile
  }

  private readingOf(
    text: string,
    { attribute, kind }: ComparedAttribute,
    column: Column | undefined,
  ): Reading {
    const field = FIELDS[kind]
    // III is also one character three times.
    const lone = text.length <= 4 && !field && !OF_A_JOB.test(attribute) && generationOf(text)
    if (lone) return { ids: [], generation: this.names.idOf(lone) }
    if (this.columns.isPlaceholder(text)) return NOTHING
    if (!field) return { ids: [column!.dictionary.idOf(column!.plainFormOf(text))], generation: MISSING }

    const name = plainParts(text, field)
    const generation = this.names.idOf(name.generation ?? '')
    const texts = field === 'given' ? name.given : [name.family]
    if (!column) return { ids: [], generation, name }
    return {
      ids: texts.map((each) => column.dictionary.idOf(each)),
      generation,
      name: name.others ? name : undefined,
    }
  }

  /** It fills the names that no other attribute has given, and the rest of its words are middle names. */
  private withFullName(before: ValueId[], others: Column, name: NameParts): ValueId[] {
    const [given, family] = [this.columns.given!, this.columns.family!]
    let profile = before

    if (profile[given.at] === MISSING && (name.family || profile[family.at] === MISSING))
      for (const each of name.given) profile = this.withText(profile, given, each)
    if (profile[family.at] === MISSING) profile = this.withText(profile, family, name.family)
    if (!name.others) return profile

    const counted = [profile[given.at]!, ...valuesIn(profile, this.columns.width, family.at)]
    const isCounted = (word: string) =>
      counted.some((id) => id !== MISSING && this.names.wordsOf(id).includes(word))
    const words = name.others.split(' ').filter((word) => !isCounted(word))
    return this.withText(profile, others, words.join(' '))
  }

  private withText(profile: ValueId[], { at, dictionary }: Column, text: string): ValueId[] {
    return withValue(profile, this.columns.width, at, dictionary.idOf(text))
  }
}
