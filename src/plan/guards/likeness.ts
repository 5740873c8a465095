// Tells whether two sets of values are plainly two people's. It asks far less than Match, and needs no model.
import type { Config } from '../../config/config'
import { Columns, levelOf } from '../../match/learned/columns'
import type { Column, ComparedAttribute, Profile } from '../../match/learned/profile'
import { ALIKE, UNLIKE_NAMES } from '../../match/learned/levels'
import { ValueTooLongError } from '../../match/value-limit'
import type { Attributes } from '../../model/attributes'
import { shortDigest } from '../../values/short-digest'

const KINDS = ['givenName', 'familyName', 'date'] as const
const START_OF_FAMILY_NAME = 4
const DIGEST_LENGTH = 4

export class Likeness {
  private made: Columns | undefined
  private dates: Likeness | undefined
  /** Several questions in a row are often about the same values. */
  private last: { values: Attributes; profile: Profile } | undefined

  constructor(
    private readonly attributes: readonly ComparedAttribute[],
    private readonly config: Config,
    private readonly now: number,
  ) {}

  /** The given name is unlike, and so is the family name or the date of birth. What is missing says nothing. */
  areTwoPeople(ours: Attributes, theirs: Attributes): boolean {
    const [a, b] = [this.profileOf(ours), this.profileOf(theirs)]
    return this.givenNamesDiffer(a, b) && (this.differ(a, 'familyName', b) || this.differ(a, 'date', b))
  }

  haveUnlikeGivenNames(ours: Attributes, theirs: Attributes): boolean {
    return this.givenNamesDiffer(this.profileOf(ours), this.profileOf(theirs))
  }

  hasBirthDate(values: Attributes): boolean {
    return this.valuesOf(this.profileOf(values), 'date').length > 0
  }

  /** By more than one slip. */
  haveUnlikeBirthDates(ours: Attributes, theirs: Attributes): boolean {
    return this.differ(this.profileOf(ours), 'date', this.profileOf(theirs))
  }

  /** Far quicker than `namesAndBirthOf`, and equal wherever that is. */
  birthOf(values: Attributes): string | undefined {
    this.dates ??= new Likeness(
      this.attributes.filter(({ kind }) => kind === 'date'),
      this.config,
      this.now,
    )
    const [born] = this.dates.valuesOf(this.dates.profileOf(values), 'date')
    return born?.column.dictionary.texts[born.id]
  }

  /**
   * Equal for two with one given name and date of birth whose family names start alike, as Torres and Torres Ruiz do.
   * Nothing unless all three are there.
   */
  namesAndBirthOf(values: Attributes): string | undefined {
    if (!this.columns.birth) return undefined

    const profile = this.profileOf(values)
    const [given, family, born] = KINDS.map((kind) => this.valuesOf(profile, kind)[0])
    if (!given || !family || !born) return undefined

    const start = family.column.dictionary.texts[family.id]!.slice(0, START_OF_FAMILY_NAME)
    // Names share one dictionary. Each column of dates has its own.
    return [given.id, start, born.column.dictionary.texts[born.id]].join()
  }

  /** Digests of the given name, the family name and the date of birth. */
  fingerprintOf(values: Attributes): string {
    const profile = this.profileOf(values)
    const textsOf = (kind: Column['kind']) =>
      this.valuesOf(profile, kind).map(({ column, id }) => column.dictionary.texts[id])
    return KINDS.map((kind) => shortDigest(textsOf(kind).join(), DIGEST_LENGTH)).join('.')
  }

  private get columns(): Columns {
    return (this.made ??= new Columns(this.attributes, this.config, this.now))
  }

  private profileOf(values: Attributes): Profile {
    try {
      if (this.last?.values !== values) this.last = { values, profile: this.columns.profileOf(values) }
      return this.last.profile
    } catch (error) {
      // That is no name. Match says so, if it has to compare it.
      if (error instanceof ValueTooLongError) return []
      throw error
    }
  }

  private givenNamesDiffer(a: Profile, b: Profile): boolean {
    if (!this.differ(a, 'givenName', b)) return false

    const areSwapped =
      [a, b].every((profile) => this.valuesOf(profile, 'familyName').length > 0) &&
      !this.differ(a, 'givenName', b, 'familyName') &&
      !this.differ(a, 'familyName', b, 'givenName')
    return !areSwapped
  }

  private differ(a: Profile, kind: Column['kind'], b: Profile, otherKind = kind): boolean {
    const [ours, theirs] = [this.valuesOf(a, kind), this.valuesOf(b, otherKind)]
    const areUnlike = (x: (typeof ours)[number], y: (typeof ours)[number]) => {
      if (kind !== 'date') return areUnlikeNames(x.column, x.id, y.id)
      // Each column of dates numbers its own values.
      return !ALIKE.includes(
        levelOf(x.column, x.id, x.column.dictionary.idOf(y.column.dictionary.texts[y.id] ?? '')),
      )
    }
    return ours.length > 0 && theirs.length > 0 && ours.every((x) => theirs.every((y) => areUnlike(x, y)))
  }

  private valuesOf(profile: Profile, kind: Column['kind']): { column: Column; id: number }[] {
    const whole = []
    for (const column of this.columns.all) {
      if (column.kind !== kind) continue
      for (const id of this.columns.valuesIn(profile, column.at)) {
        const text = column.dictionary.texts[id]!
        if (kind === 'date' ? text.length === 'yyyymmdd'.length : /[^\d ]/.test(text))
          whole.push({ column, id })
      }
    }
    return whole
  }
}

/** Ada and Nadia are only two edits apart, but a slip seldom changes the first letter as well. */
function areUnlikeNames(column: Column, a: number, b: number): boolean {
  const level = levelOf(column, a, b)
  const { texts } = column.dictionary
  return UNLIKE_NAMES.includes(level) || (level === 'twoEdits' && texts[a]?.[0] !== texts[b]?.[0])
}

/** Of two fingerprints: the given name has changed, and so has one of the others. */
export function hasChangedHands(before: string, now: string): boolean {
  const [given, ...others] = before.split('.').map((part, at) => part !== now.split('.')[at])
  return given === true && others.includes(true)
}
