import { mapValue } from '../map/map-value'
import { MatchIndex } from '../match/index/match-index'
import type { Matches } from '../match/ranking'
import { ValueTooLongError } from '../match/value-limit'
import type { Profile, WeightedRules } from '../match/weighted-rules'
import type { ManagedAccount } from '../model/accounts'
import type { Attributes } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { Steps } from '../model/steps'
import type { Analysis, Candidate } from './outcome'
import { type Person, describePerson } from './person'
import type { Planning } from './planning'

export interface Found extends Analysis {
  /** Every exact match, among the candidates or not. */
  readonly exact: readonly Candidate[]
}

export interface Newcomer {
  readonly account: ManagedAccount
  readonly profile: Profile
}

const NOTHING_FOUND: Found = { candidates: [], exact: [], comparisons: 0 }

/** People whom a newcomer may turn out to be. They are indexed only once somebody looks. */
export class Pool {
  private index: MatchIndex<Person> | undefined
  private unprepared: Person[] = []

  constructor(
    private readonly planning: Planning,
    private readonly rules: WeightedRules,
  ) {}

  add(person: Person): void {
    this.unprepared.push(person)
  }

  *search(newcomer: Newcomer): Steps<Found> {
    return (yield* this.searchAll([newcomer]))[0] ?? NOTHING_FOUND
  }

  /** Several at once take less time than one after the other. */
  *searchAll(newcomers: readonly Newcomer[]): Steps<Found[]> {
    const { config, keptApart } = this.planning
    if (config.matchingConfigs.length === 0 || newcomers.length === 0)
      return newcomers.map(() => NOTHING_FOUND)

    this.index ??= new MatchIndex(this.rules)
    for (const person of this.unprepared) {
      const id = person.identityId ?? person.originAccount ?? person.key ?? ''
      this.index.add({ subject: person, id, profile: candidateProfile(this.planning, this.rules, person) })
      yield
    }
    this.unprepared = []

    const searches = newcomers.map(({ account, profile }) => ({
      newcomer: profile,
      k: config.fusionMaxCandidatesForForm,
      isAllowed: ({ identityId }: Person) => !keptApart.forbids(account, identityId),
    }))
    const allMatches = yield* this.index.search(searches)
    return allMatches.map(({ best, exact, comparisons }) => ({
      candidates: asCandidates(best),
      exact: asCandidates(exact),
      comparisons,
    }))
  }
}

function asCandidates(matches: Matches<Person>['best']): Candidate[] {
  return oncePerIdentity(
    matches.map(({ subject, comparison }) => Object.assign({ person: subject }, comparison)),
  )
}

export function candidateProfile(planning: Planning, rules: WeightedRules, person: Person): Profile {
  const accounts = rules.comparesAllAccounts ? person.accounts : undefined
  return profileOfPerson(
    rules,
    person,
    accounts?.map((account) => ownMappedValues(planning, account)),
  )
}

/** Stops the run if the person cannot be compared, since any newcomer might be them. */
export function profileOfPerson(
  rules: WeightedRules,
  person: Person,
  ofAccounts?: readonly Attributes[],
): Profile {
  try {
    return rules.profileOf(person.values, ofAccounts)
  } catch (error) {
    if (!(error instanceof ValueTooLongError)) throw error
    throw new FusionError('refused', `${describePerson(person)} cannot be matched: ${error.message}`)
  }
}

function ownMappedValues({ recipe }: Planning, account: ManagedAccount): Attributes {
  const alone = { accounts: [account], main: undefined, originSource: account.source.name }
  const targets = [...recipe.matchedNames].flatMap((name) => recipe.targets.get(name) ?? [])
  // Alone, no other source can supply the value, so a card's choice of source does not apply.
  return Object.fromEntries(
    targets.map((target) => [target.name, mapValue({ ...target, source: '' }, alone)]),
  )
}

/** Two Fusion accounts on one identity are one choice for a reviewer. */
function oncePerIdentity(candidates: Candidate[]): Candidate[] {
  const seen = new Set<unknown>()
  return candidates.filter(({ person }) => {
    const who = person.identityId ?? person
    return !seen.has(who) && seen.add(who)
  })
}
