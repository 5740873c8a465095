// Finds known people who look like one.
import type { Steps } from '../../model/steps'
import { compareText, inChunks } from '../../values/order'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { knownPeople, tieBreakerOf } from './candidates'
import { DRAFTS_AT_ONCE } from './matcher'
import type { Matcher } from './pool'

export interface Duplicate {
  /** The one with less to lose by being folded into the other. */
  readonly person: Person
  readonly candidate: Candidate
}

const MOST_DOUBLES = 10

/** The likeliest first. With no `lowestScore`, those that Match would offer to a reviewer. */
export function* findDuplicates(
  planning: Planning,
  matcher: Matcher,
  lowestScore: number | undefined,
): Steps<Duplicate[]> {
  const { matchModel, matchReviewProbability, fusionAverageScore } = planning.config
  const floor = lowestScore ?? (matchModel === 'learned' ? matchReviewProbability : fusionAverageScore)
  const pool = matcher.knownPool({ k: MOST_DOUBLES, floor })

  const people = knownPeople(planning)
  const byPair = new Map<string, Duplicate>()
  let done = 0

  for (const batch of inChunks(people, DRAFTS_AT_ONCE)) {
    const found = yield* pool.search(batch.map((draft) => ({ draft })))

    for (const [at, person] of batch.entries()) {
      for (const candidate of found[at]?.candidates ?? []) {
        const duplicate = withSurvivorAsCandidate(person, candidate)
        const pair = `${duplicate.person.identityId} ${duplicate.candidate.person.identityId}`
        // Each is found from the other, and the two scores can differ.
        if (candidate.score > (byPair.get(pair)?.candidate.score ?? -1)) byPair.set(pair, duplicate)
      }
    }
    yield { task: 'Comparing people', done: (done += batch.length), total: people.length }
  }
  return [...byPair.values()].sort((a, b) => b.candidate.score - a.candidate.score)
}

function withSurvivorAsCandidate(person: Person, candidate: Candidate): Duplicate {
  const other = candidate.person
  const lead =
    other.accounts.length - person.accounts.length || compareText(tieBreakerOf(person), tieBreakerOf(other))
  if (lead > 0) return { person, candidate }

  const evidence = candidate.evidence.map((each) => ({
    ...each,
    value: each.candidateValue,
    candidateValue: each.value,
  }))
  return { person: other, candidate: { ...candidate, person, evidence } }
}
