import type { Columns } from './columns'
import type { Profile } from './profile'
import { MISSING } from './dictionary'
import { Frequencies } from './frequencies'
import { type Kinship, measureKinship } from './kinship'

/** Counts are always current. What is sampled is measured again once there are this many times the people. */
const GROWTH_BEFORE_MEASURING = 1.5

const NOBODY: Profile = []

/** What is common among the people in scope. It is counted afresh in each run, and never stored. */
export class Census {
  private measured: { people: number; kinship: Kinship } | undefined

  /** `mostPeople` is for a census that grows: its first few people are no likelier owners for being first. */
  constructor(
    readonly columns: Columns,
    private readonly mostPeople = 1,
    readonly profiles: Profile[] = [],
    /** By column. */
    readonly frequencies: readonly Frequencies[] = columns.all.map((column) => new Frequencies(column)),
  ) {}

  /** A copy, to which more people can be added. It starts from what has been measured here. */
  toGrowTo(mostPeople: number): Census {
    this.measure()
    const frequencies = this.frequencies.map((each) => each.copy())
    const copy = new Census(this.columns, mostPeople, this.profiles.slice(), frequencies)
    copy.measured = this.measured
    return copy
  }

  /** How many people an account could belong to. */
  get size(): number {
    return Math.max(this.mostPeople, this.profiles.length, 1)
  }

  /** Gives the person's row. */
  add(profile: Profile): number {
    const row = this.profiles.push(NOBODY) - 1
    this.count(row, profile)
    if (this.measured && this.profiles.length > GROWTH_BEFORE_MEASURING * this.measured.people)
      this.measured = undefined
    return row
  }

  /** `profile` holds all that the person held, and then more. */
  extend(row: number, profile: Profile): void {
    this.count(row, profile)
  }

  /** Call this before asking the frequencies for a chance. */
  measure(): Kinship {
    if (this.measured) return this.measured.kinship

    for (const [at, frequencies] of this.frequencies.entries())
      frequencies.measure(this.profiles.map((profile) => profile[at]!).filter((id) => id !== MISSING))

    const kinship = measureKinship(this.columns, this.profiles, this.frequencies)
    this.measured = { people: this.profiles.length, kinship }
    return kinship
  }

  private count(row: number, profile: Profile): void {
    for (const [at, frequencies] of this.frequencies.entries()) {
      const held = this.columns.valuesIn(this.profiles[row]!, at)
      frequencies.count(this.columns.valuesIn(profile, at).slice(held.length), held.length === 0)
    }
    this.profiles[row] = profile
  }
}
