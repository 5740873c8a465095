// Finds candidates by the weighted rules.
import { MatchIndex } from '../../match/index/match-index'
import type { Matches } from '../../match/ranking'
import { type Profile, WeightedRules } from '../../match/weighted-rules'
import type { Comparison } from '../../model/comparison'
import type { Steps } from '../../model/steps'
import type { Candidate } from '../outcome'
import { type Person, ownAccountsOf } from '../person'
import type { Planning } from '../planning'
import {
  eachPersonOnce,
  knownPeople,
  mayBeCandidate,
  orRefuse,
  ownMappedValues,
  redefinedValues,
  tieBreakerOf,
} from './candidates'
import { type Found, type Matcher, NOTHING_FOUND, type Pool, type Reach, type Seeker } from './pool'

export class WeightedMatcher implements Matcher {
  private readonly rules: WeightedRules

  constructor(private readonly planning: Planning) {
    this.rules = new WeightedRules(planning.config, planning.now, planning.notices)
  }

  *prepare(): Steps {}

  knownPool(reach?: Reach): Pool {
    const pool = reach ? this.widerPool(reach) : this.emptyPool()
    for (const person of knownPeople(this.planning)) pool.add(person)
    return pool
  }

  emptyPool(): Pool {
    return new IndexedPool(this.planning, this.rules, this.planning.config.fusionMaxCandidatesForForm)
  }

  compare(seeker: Seeker, person: Person): Comparison {
    return this.emptyPool().compare(seeker, person)
  }

  /** Each pool has its own, which goes with it. */
  forgetIndex(): void {}

  forgetKnownPeople(): void {}

  over(planning: Planning): Matcher {
    return new WeightedMatcher(planning)
  }

  /** Looser rules find the people, and the real ones explain them. */
  private widerPool({ k, floor, ignoresMandatory }: Reach): Pool {
    const { config, now, notices } = this.planning
    const matchingConfigs = config.matchingConfigs.map((rule) =>
      ignoresMandatory && rule.mandatory
        ? { ...rule, mandatory: false, skipMatchIfMissing: false, skipMatchIfThresholdNotMet: false }
        : rule,
    )
    const changes = { matchingConfigs, fusionAverageScore: floor, fusionAutoMergeScore: undefined }
    const looser = new WeightedRules({ ...config, ...changes }, now, notices)
    const pool = new IndexedPool(this.planning, looser, k)

    const explain = (newcomer: Seeker, found: Found): Found => ({
      ...found,
      candidates: found.candidates.map(({ person }) => ({ person, ...this.compare(newcomer, person) })),
    })
    return {
      add: (person) => pool.add(person),
      compare: (newcomer, person) => this.compare(newcomer, person),
      *search(newcomers) {
        return (yield* pool.search(newcomers)).map((found, at) => explain(newcomers[at]!, found))
      },
    }
  }
}

/** Its people are indexed only once somebody looks. */
class IndexedPool implements Pool {
  private index: MatchIndex<Person> | undefined
  private unprepared: Person[] = []

  constructor(
    private readonly planning: Planning,
    private readonly rules: WeightedRules,
    private readonly k: number,
  ) {}

  add(person: Person): void {
    this.unprepared.push(person)
  }

  compare({ draft }: Seeker, person: Person): Comparison {
    const { planning, rules } = this
    return rules.compare(newcomerProfile(rules, draft), candidateProfile(planning, rules, person))
  }

  *search(newcomers: readonly Seeker[]): Steps<Found[]> {
    const { planning, rules, k } = this
    if (rules.scorers.length === 0 || newcomers.length === 0) return newcomers.map(() => NOTHING_FOUND)

    this.index ??= new MatchIndex(rules)
    for (const person of this.unprepared) {
      const profile = candidateProfile(planning, rules, person)
      this.index.add({ subject: person, id: tieBreakerOf(person), profile })
      yield
    }
    this.unprepared = []

    const searches = newcomers.map((seeker) => ({
      newcomer: newcomerProfile(rules, seeker.draft),
      k,
      isAllowed: (person: Person) => mayBeCandidate(planning, seeker, person),
    }))
    const allMatches = yield* this.index.search(searches)
    return allMatches.map(({ best, exact, strong, comparisons }) => ({
      candidates: asCandidates(best),
      exact: asCandidates(exact),
      strong: asCandidates(strong),
      comparisons,
    }))
  }
}

function newcomerProfile(rules: WeightedRules, draft: Person): Profile {
  return orRefuse(draft, () => rules.profileOf(draft.values))
}

function candidateProfile(planning: Planning, rules: WeightedRules, person: Person): Profile {
  const ofAccounts = rules.comparesAllAccounts
    ? ownAccountsOf(person).map((account) => ownMappedValues(planning, account))
    : []
  return orRefuse(person, () =>
    rules.profileOf(person.values, ofAccounts.concat(redefinedValues(planning, person))),
  )
}

function asCandidates(matches: Matches<Person>['best']): Candidate[] {
  return eachPersonOnce(
    matches.map(({ subject, comparison }) => Object.assign({ person: subject }, comparison)),
  )
}
