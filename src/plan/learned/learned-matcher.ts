// Finds candidates by the learned model.
import { type Assessed, assess } from '../../match/learned/assessment'
import type { Profile } from '../../match/learned/columns'
import { Loans } from '../../match/learned/loans'
import { weigh } from '../../match/learned/odds'
import { comparePair } from '../../match/learned/pair'
import { type Lookup, Population } from '../../match/learned/population'
import type { StoredModel } from '../../match/learned/stored-model'
import type { ManagedAccount } from '../../model/accounts'
import type { Comparison } from '../../model/comparison'
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf, finish } from '../../model/steps'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { type Found, type Matcher, NOTHING_FOUND, type Pool, type Reach, type Seeker } from '../pool'
import { draftOf } from '../refresh'
import { Comparisons, scoreOf } from './comparisons'
import { profileOfDraft, profileOfPerson, valuesHeldBy } from './held-values'
import { openAccounts } from './lessons'
import { Roster } from './roster'
import { isFor, isOutgrown, storedModelOf } from './storage'
import { type Trained, train } from './training'
import { warnOfWeaknesses } from './warnings'

interface Ready extends Trained {
  readonly loans: Loans<ManagedAccount>
  readonly comparisons: Comparisons
  /** How many people there can be once every new account is settled. */
  readonly mostPeople: number
}

/** A form also offers the next candidates down to this score. */
const LOWEST_OFFERED = 1
/** Among several namesakes none may be likely, and yet one of them is likelier than a stranger. */
const LIKELY_ONE_OF_THEM = 50
/** For a person who is compared without being in the population. */
const NO_ROW = -1

export class LearnedMatcher implements Matcher {
  private readonly stored: StoredModel | undefined
  private ready: Ready | undefined

  /** `declaredNew` are the accounts that a reviewer has just found to be nobody's. */
  constructor(
    private readonly planning: Planning,
    private readonly declaredNew: ReadonlySet<ManagedKey>,
  ) {
    this.stored = storedModelOf(planning)
  }

  /** A run with nothing to score and nothing to learn indexes nobody. */
  *prepareIfNeeded(): Steps {
    const { planning, stored } = this
    const isCurrent = stored && isFor(stored, planning.config.comparedCards) && !isOutgrown(planning, stored)
    if (!isCurrent || openAccounts(planning).length > 0) yield* this.prepare()
  }

  knownPool(reach?: Reach): Pool {
    return this.poolOf(({ known }) => known, reach)
  }

  /** The known people say what is common among these few too. */
  emptyPool(): Pool {
    return this.poolOf(({ known: { population }, mostPeople }) => {
      const others = { profiles: population.census.profiles, mostPeople }
      return new Roster(this.planning, new Population(population.columns, others))
    })
  }

  compare(newcomer: Seeker, person: Person): Comparison {
    const ready = finish(this.prepare())
    const { known, rates } = ready
    const { population } = known

    const lookup = this.lookupFor(ready, known, newcomer)
    const row = known.rowOf(person) ?? NO_ROW
    const profile =
      row === NO_ROW
        ? profileOfPerson(this.planning, population.columns, person)
        : population.profileFor(lookup, row)
    const { candidates } = assess(population, { ...lookup, including: { row, profile } }, rates)
    return this.describe(
      ready,
      known,
      newcomer,
      candidates.find(({ pair }) => pair.row === row)!,
      person,
      false,
    )
  }

  private *prepare(): Steps<Ready> {
    if (this.ready) return this.ready
    const { planning } = this

    const trained = yield* train(planning, this.stored, this.declaredNew)
    const { population } = trained.known
    const accounts = openAccounts(planning).filter(({ key }) => !this.declaredNew.has(key))
    const profiles: Profile[] = []
    yield* eachOf('Learning', accounts, (account) =>
      profiles.push(profileOfDraft(population.columns, draftOf(planning, account))),
    )
    if (accounts.length > 0) warnOfWeaknesses(planning, trained, profiles)

    const loans = new Loans<ManagedAccount>(population)
    if (trained.isFitted && accounts.length > 1) yield* this.firstPass(trained, accounts, profiles, loans)

    const mostPeople = population.census.profiles.length + accounts.length
    return (this.ready = {
      ...trained,
      loans,
      mostPeople,
      comparisons: new Comparisons(planning.config, trained),
    })
  }

  private *firstPass(
    { known, rates }: Trained,
    accounts: readonly ManagedAccount[],
    profiles: readonly Profile[],
    loans: Loans<ManagedAccount>,
  ): Steps {
    for (const [done, account] of accounts.entries()) {
      const profile = profiles[done]!
      const [best] = assess(
        known.population,
        { account: profile, isAllowed: known.openTo(account) },
        rates,
      ).candidates
      if (best && !best.guard && scoreOf(best.probability) >= this.planning.config.matchLinkProbability)
        loans.offer(account, best.pair.row, profile)
      yield { task: 'Matching, first pass', done, total: accounts.length }
    }
    loans.settle()
  }

  /** People who are added are indexed only once somebody looks. */
  private poolOf(rosterFrom: (ready: Ready) => Roster, reach?: Reach): Pool {
    let roster: Roster | undefined
    const unindexed: Person[] = []
    const prepare = () => this.prepare()
    const find = (ready: Ready, among: Roster, newcomer: Seeker) => this.find(ready, among, newcomer, reach)

    return {
      add: (person) => void unindexed.push(person),
      *search(newcomers) {
        if (newcomers.length === 0) return []
        const ready = yield* prepare()
        const among = (roster ??= rosterFrom(ready))
        yield* eachOf('Indexing', unindexed.splice(0), (person) => among.add(person))

        const found: Found[] = []
        for (const newcomer of newcomers) {
          found.push(find(ready, among, newcomer))
          yield
        }
        return found
      },
    }
  }

  private find(ready: Ready, roster: Roster, newcomer: Seeker, reach: Reach | undefined): Found {
    if (roster.isEmpty) return NOTHING_FOUND
    const { fusionMaxCandidatesForForm, matchReviewProbability } = this.planning.config

    const lookup = { ...this.lookupFor(ready, roster, newcomer), atLeast: reach?.k }
    const { candidates: all, comparisons } = assess(roster.population, lookup, ready.rates)
    const offered = offeredOf(all, matchReviewProbability, roster !== ready.known).slice(
      0,
      fusionMaxCandidatesForForm,
    )
    const shown = reach
      ? all.filter(({ probability }) => scoreOf(probability) >= reach.floor).slice(0, reach.k)
      : offered

    const candidates = shown.map((assessed): Candidate => {
      const person = roster.personIn(assessed.pair.row)
      return {
        person,
        ...this.describe(ready, roster, newcomer, assessed, person, offered.includes(assessed)),
      }
    })
    const logOdds =
      all[0] && (roster === ready.known ? all[0].logOdds : oddsAmongKnown(ready, roster, lookup, all[0]))
    return { candidates, exact: candidates.filter(({ isExact }) => isExact), comparisons, logOdds }
  }

  private lookupFor({ known, loans }: Ready, roster: Roster, seeker: Seeker): Lookup {
    const { account, draft } = seeker
    const { columns } = roster.population
    const isAllowed = roster.candidatesFor(seeker)

    if (!account)
      return { account: profileOfPerson(this.planning, columns, draft), isPerson: true, isAllowed }
    const without = roster === known ? loans.withoutLoanOf(account) : undefined
    return { account: profileOfDraft(columns, draft), isAllowed, without }
  }

  private describe(
    { known, loans, comparisons }: Ready,
    roster: Roster,
    { account, draft }: Seeker,
    assessed: Assessed,
    person: Person,
    isOffered: boolean,
  ): Comparison {
    const { planning } = this
    const lenders = () => (roster === known ? loans.lendersTo(assessed.pair.row) : [])
    const sides = {
      account: draft.values,
      person: valuesHeldBy(planning, person),
      borrowed: () => lenders().flatMap((each) => (each === account ? [] : [draftOf(planning, each).values])),
    }
    return comparisons.of(roster.population.census, assessed, sides, isOffered)
  }
}

/** Among the peers, the known person makes each shared value look commoner. Rivals must be weighed on one scale. */
function oddsAmongKnown({ known, rates }: Ready, peers: Roster, lookup: Lookup, { pair }: Assessed): number {
  const { census } = known.population
  const peer = peers.population.profileFor(lookup, pair.row)
  return weigh(census, [comparePair(census, lookup, NO_ROW, peer)], rates)[0]!.logOdds
}

/** A peer only makes an account wait, so there it is enough that they reach `reviewFrom` together. */
function offeredOf(candidates: readonly Assessed[], reviewFrom: number, arePeers: boolean): Assessed[] {
  const together = scoreOf(candidates.reduce((sum, { probability }) => sum + probability, 0))
  const togetherFrom = arePeers ? reviewFrom : Math.max(reviewFrom, LIKELY_ONE_OF_THEM)

  const isMatch = scoreOf(candidates[0]?.probability ?? 0) >= reviewFrom || together >= togetherFrom
  return isMatch ? candidates.filter(({ probability }) => scoreOf(probability) >= LOWEST_OFFERED) : []
}
