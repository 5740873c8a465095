// Searches a pool for whole cases.
import { BATCH_SIZE } from '../../match/index/layout'
import type { Steps } from '../../model/steps'
import { compareText, inChunks } from '../../values/order'
import { eachPersonOnce, tieBreakerOf } from '../matching/candidates'
import type { Found, Matcher, Pool, Seeker } from '../matching/pool'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Case } from './cases'

export interface Search {
  readonly subject: Case
  readonly admits?: Seeker['admits']
}

export function* searchAll(pool: Pool, searches: readonly Search[], task?: string): Steps<Found[]> {
  const results: Found[] = []

  for (const batch of inChunks(searches, BATCH_SIZE)) {
    if (task) yield { task, done: results.length, total: searches.length }
    const seekers: Seeker[] = []
    for (const { subject, admits } of batch) {
      for (const view of subject.views) seekers.push({ ...view, admits })
      yield
    }

    const found = yield* pool.search(seekers)
    for (const { subject } of batch) results.push(united(found.splice(0, subject.views.length)))
  }
  return results
}

/** What several searches for one case have found, as one. */
export function united(all: readonly Found[]): Found {
  if (all.length === 1) return all[0]!

  const odds = all.flatMap(({ logOdds }) => logOdds ?? [])
  const gathered = (list: 'candidates' | 'exact' | 'strong' | 'namesakes') =>
    bestFirst(all.flatMap((found) => found[list] ?? []))
  return {
    candidates: gathered('candidates'),
    exact: gathered('exact'),
    strong: gathered('strong'),
    namesakes: gathered('namesakes'),
    comparisons: all.reduce((sum, { comparisons }) => sum + comparisons, 0),
    logOdds: odds.length > 0 ? Math.max(...odds) : undefined,
  }
}

/** Any people, however unlike, each with the view that fits them best. */
export function compareWith(matcher: Matcher, { views }: Case, people: readonly Person[]): Candidate[] {
  return bestFirst(
    people.flatMap((person) => views.map((view) => ({ person, ...matcher.compare(view, person) }))),
  )
}

function bestFirst(candidates: Candidate[]): Candidate[] {
  return eachPersonOnce(
    candidates.sort(
      (a, b) =>
        b.score - a.score ||
        Number(b.isExact) - Number(a.isExact) ||
        compareText(tieBreakerOf(a.person), tieBreakerOf(b.person)),
    ),
  )
}
