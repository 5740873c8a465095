// The learned model as a matcher. It does no work until somebody needs it.
import type { StoredModel } from '../../match/learned/stored-model'
import type { Comparison } from '../../model/comparison'
import type { ManagedKey } from '../../model/ids'
import { type Steps, finish } from '../../model/steps'
import type { Found, Matcher, Pool, Reach, Seeker } from '../matching/pool'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { Finder } from './finder'
import { prepare } from './preparation'
import type { Roster } from './roster'
import { isFor, isOutgrown, storedModelOf } from './storage'
import { openAccounts } from './training-set'

export class LearnedMatcher implements Matcher {
  private readonly stored: StoredModel | undefined
  private finder: Finder | undefined

  /** `declaredNew` are the accounts that a reviewer has just found to be nobody's. */
  constructor(
    private readonly planning: Planning,
    private readonly declaredNew: ReadonlySet<ManagedKey>,
  ) {
    this.stored = storedModelOf(planning)
  }

  /** A run with nothing to score and nothing to learn indexes nobody. */
  *prepare(): Steps {
    const { planning, stored } = this
    const isCurrent = stored && isFor(stored, planning.config.comparedCards) && !isOutgrown(planning, stored)
    if (!isCurrent || openAccounts(planning).length > 0) yield* this.readyFinder()
  }

  knownPool(reach?: Reach): Pool {
    return this.poolOf(({ known }) => known, reach)
  }

  emptyPool(): Pool {
    return this.poolOf((finder) => finder.emptyRoster())
  }

  compare(seeker: Seeker, person: Person): Comparison {
    return this.knownPool().compare(seeker, person)
  }

  forgetIndex(): void {
    this.finder?.known.population.forgetIndex()
  }

  forgetKnownPeople(): void {
    this.finder = this.finder?.withoutKnownPeople()
  }

  over(planning: Planning): Matcher {
    const matcher = new LearnedMatcher(planning, this.declaredNew)
    matcher.finder = this.finder?.over(planning)
    return matcher
  }

  private *readyFinder(): Steps<Finder> {
    const { planning, stored, declaredNew } = this
    return (this.finder ??= new Finder(planning, yield* prepare(planning, stored, declaredNew)))
  }

  /** People who are added are indexed only once somebody looks. */
  private poolOf(rosterFrom: (finder: Finder) => Roster, reach?: Reach): Pool {
    let roster: Roster | undefined
    const unindexed: Person[] = []
    const readyFinder = () => this.readyFinder()

    function* ready(): Steps<[Finder, Roster]> {
      const finder = yield* readyFinder()
      roster ??= rosterFrom(finder)
      for (const person of unindexed.splice(0)) {
        roster.add(person)
        yield
      }
      return [finder, roster]
    }

    return {
      add: (person) => void unindexed.push(person),
      compare(seeker, person) {
        const [finder, among] = finish(ready())
        return finder.compare(among, seeker, person)
      },
      *search(seekers) {
        if (seekers.length === 0) return []
        const [finder, among] = yield* ready()
        const found: Found[] = []
        for (const seeker of seekers) {
          found.push(finder.find(among, seeker, reach))
          yield
        }
        return found
      },
    }
  }
}
