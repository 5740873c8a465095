// People in a population: who stands in which row.
import type { Population } from '../../match/learned/population'
import type { ManagedAccount } from '../../model/accounts'
import type { IdentityId } from '../../model/ids'
import { mayBeCandidate, mayOwn } from '../matching/candidates'
import type { Seeker } from '../matching/pool'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { profileOfPerson } from './known-values'

export class Roster {
  private readonly people: Person[] = []
  private readonly rows = new Map<IdentityId | Person, number>()

  constructor(
    private readonly planning: Planning,
    readonly population: Population,
  ) {}

  get isEmpty(): boolean {
    return this.rows.size === 0
  }

  /** Two Fusion accounts on one identity are one choice for a reviewer, and so share a row. */
  add(person: Person): void {
    const profile = profileOfPerson(this.planning, this.population.columns, person)
    const known = this.rowOf(person)
    if (known !== undefined) return this.population.extend(known, [profile])

    const row = this.population.add(profile)
    this.people[row] = person
    this.rows.set(person.identityId ?? person, row)
  }

  rowOf(person: Person): number | undefined {
    return this.rows.get(person.identityId ?? person)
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
