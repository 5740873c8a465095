// People in a population: who stands in which row.
import type { Population } from '../../match/learned/population'
import type { ManagedAccount } from '../../model/accounts'
import type { IdentityId } from '../../model/ids'
import { mayBeCandidate, mayOwn } from '../matching/candidates'
import type { Seeker } from '../matching/pool'
import type { Person } from '../person'
import type { Planning } from '../planning'
import type { Profiles } from './known-values'

export class Roster {
  constructor(
    private readonly planning: Planning,
    readonly profiles: Profiles,
    readonly population: Population,
    private readonly people: Person[] = [],
    private readonly rows = new Map<IdentityId, number>(),
  ) {}

  /** With that plan's copies of the same people in the rows. */
  over(planning: Planning): Roster {
    const people = this.people.map((person) => planning.people.copyOf(person))
    return new Roster(planning, this.profiles, this.population, people, this.rows)
  }

  get isEmpty(): boolean {
    return this.population.isEmpty
  }

  /** Two Fusion accounts on one identity are one choice for a reviewer, and so share a row. */
  add(person: Person): void {
    const profile = this.profiles.ofPerson(person)
    const known = this.rowOf(person)
    if (known !== undefined) return this.population.extend(known, [profile])

    const row = this.population.add(profile)
    this.people[row] = person
    if (person.identityId) this.rows.set(person.identityId, row)
  }

  rowOf(person: Person): number | undefined {
    return person.identityId && this.rows.get(person.identityId)
  }

  personIn(row: number): Person {
    return this.people[row]!
  }

  openTo(account: ManagedAccount): (row: number) => boolean {
    return (row) => mayOwn(this.planning, account, this.personIn(row))
  }

  candidatesFor(seeker: Seeker): (row: number) => boolean {
    return (row) => mayBeCandidate(this.planning, seeker, this.personIn(row))
  }
}
