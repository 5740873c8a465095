// Finds one account's candidates among the known people, or among peers.
import { type Assessed, assess } from '../../match/learned/assessment'
import { weigh } from '../../match/learned/odds'
import { comparePair } from '../../match/learned/pair'
import { type Lookup, Population } from '../../match/learned/population'
import { ProvisionalLinks } from '../../match/learned/provisional-links'
import type { Comparison } from '../../model/comparison'
import { lazily } from '../../values/remember'
import { type Found, NOTHING_FOUND, type Reach, type Seeker } from '../matching/pool'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { draftOf } from '../refresh/refresh'
import { Comparisons, scoreOf } from './comparisons'
import { Profiles, knownValuesOf } from './known-values'
import type { Prepared } from './preparation'
import { Roster } from './roster'

/** A form also offers the next candidates down to this score. */
const LOWEST_OFFERED = 1
/** Among several namesakes none may be likely, and yet one of them is likelier than a stranger. */
const LIKELY_ONE_OF_THEM = 50
/** For a person who is compared without being in the population. */
const NO_ROW = -1

export class Finder {
  readonly known: Roster
  private readonly comparisons: Comparisons

  constructor(
    private readonly planning: Planning,
    private readonly prepared: Prepared,
  ) {
    this.known = prepared.known
    this.comparisons = new Comparisons(planning.config, prepared)
  }

  over(planning: Planning): Finder {
    return new Finder(planning, { ...this.prepared, known: this.known.over(planning) })
  }

  /** It keeps only what is common among them. */
  withoutKnownPeople(): Finder {
    const { planning, known, prepared } = this
    const { population } = known
    return new Finder(planning, {
      ...prepared,
      known: new Roster(planning, new Profiles(planning, population.columns), population),
      provisional: new ProvisionalLinks(population),
      oneEach: undefined,
    })
  }

  /** The known people say what is common among these few too. */
  emptyRoster(): Roster {
    const { columns, census } = this.known.population
    const others = { census, mostPeople: this.prepared.mostPeople }
    return new Roster(this.planning, this.known.profiles, new Population(columns, others))
  }

  find(roster: Roster, seeker: Seeker, reach: Reach | undefined): Found {
    if (roster.isEmpty) return NOTHING_FOUND

    const lookup = this.lookupFor(roster, seeker, reach?.k)
    const { candidates: all, comparisons } = assess(roster.population, lookup, this.prepared.rates)
    const offered = this.offeredOf(all, roster)
    const shown = reach
      ? all.filter(({ probability }) => scoreOf(probability) >= reach.floor).slice(0, reach.k)
      : offered

    const candidates = shown.map((assessed) =>
      this.describe(roster, seeker, assessed, roster.personIn(assessed.pair.row), offered.includes(assessed)),
    )
    const logOdds = all[0] && this.oddsAmongKnown(roster, lookup, all[0])
    // One is kept for every new account, so empty lists are shared.
    const exact = candidates.filter(({ isExact }) => isExact)
    const { candidates: none } = NOTHING_FOUND
    return {
      candidates: shown.length > 0 ? candidates : none,
      exact: exact.length > 0 ? exact.slice() : none,
      comparisons,
      logOdds,
    }
  }

  /** The probability is the one that the person would have beside the other candidates. */
  compare(roster: Roster, seeker: Seeker, person: Person): Comparison {
    const { population } = roster
    const others = {
      ...seeker,
      admits: (other: Person) => other !== person && (seeker.admits?.(other) ?? true),
    }
    const lookup = this.lookupFor(roster, others)

    const row = roster.rowOf(person) ?? NO_ROW
    const profile = row === NO_ROW ? roster.profiles.ofPerson(person) : population.profileFor(lookup, row)
    const { candidates } = assess(population, { ...lookup, including: { row, profile } }, this.prepared.rates)
    const assessed = candidates.find(({ pair }) => pair.row === row)!
    return this.describe(roster, seeker, assessed, person, false)
  }

  private lookupFor(roster: Roster, seeker: Seeker, atLeast?: number): Lookup {
    const { account, draft } = seeker
    const isAllowed = roster.candidatesFor(seeker)

    if (!account) return { account: this.known.profiles.ofPerson(draft), isPerson: true, isAllowed, atLeast }
    const without = roster === this.known ? this.prepared.provisional.without(draft.accounts) : undefined
    const priorOf =
      roster === this.known ? this.prepared.oneEach?.priorFor(account, draft.accounts) : undefined
    return { account: this.known.profiles.ofDraft(draft), isAllowed, without, priorOf, atLeast }
  }

  /** A peer only makes an account wait, so there it is enough that they reach the threshold together. */
  private offeredOf(candidates: readonly Assessed[], roster: Roster): Assessed[] {
    const { matchReviewProbability: threshold, fusionMaxCandidatesForForm } = this.planning.config
    const together = scoreOf(candidates.reduce((sum, { probability }) => sum + probability, 0))
    const togetherFrom = roster === this.known ? Math.max(threshold, LIKELY_ONE_OF_THEM) : threshold

    if (scoreOf(candidates[0]?.probability ?? 0) < threshold && together < togetherFrom) return []
    return candidates
      .filter(({ probability }) => scoreOf(probability) >= LOWEST_OFFERED)
      .slice(0, fusionMaxCandidatesForForm)
  }

  /** Among the peers, the known person makes each shared value look commoner. Rivals must be weighed on one scale. */
  private oddsAmongKnown(roster: Roster, lookup: Lookup, { pair, logOdds }: Assessed): number {
    if (roster === this.known) return logOdds

    const { census } = this.known.population
    const peer = roster.population.profileFor(lookup, pair.row)
    return weigh(census, [comparePair(census, lookup, NO_ROW, peer)], this.prepared.rates)[0]!.logOdds
  }

  private describe(
    roster: Roster,
    seeker: Seeker,
    assessed: Assessed,
    person: Person,
    isOffered: boolean,
  ): Candidate {
    const { planning } = this
    const { provisional } = this.prepared
    const isKnown = roster === this.known
    function* borrowed() {
      for (const account of isKnown ? provisional.accountsOf(assessed.pair.row) : []) {
        if (!seeker.draft.accounts.includes(account)) yield draftOf(planning, account).values
      }
    }
    const sides = lazily(() => ({
      account: seeker.draft.values,
      person: knownValuesOf(planning, person),
      borrowed,
    }))
    const showing = { isOffered, hidesEvidence: seeker.hidesEvidence }
    return this.comparisons.of(roster.population.census, assessed, sides, person, showing)
  }
}
