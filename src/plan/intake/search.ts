// Searches a pool for whole cases.
import { BATCH_SIZE } from '../../match/index/layout'
import type { Steps } from '../../model/steps'
import { compareText } from '../../values/order'
import { eachPersonOnce, tieBreakerOf } from '../matching/candidates'
import { type Found, type Matcher, NOTHING_FOUND, type Pool, type Seeker } from '../matching/pool'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Case } from './cases'

export interface Search extends Pick<Seeker, 'admits' | 'hidesEvidence'> {
  readonly subject: Case
}

/** Tells of each item's result as soon as its batch is done, so that the caller need not hold them all. */
export function* searchEach<Item>(
  pool: Pool,
  items: readonly Item[],
  {
    task,
    searchFor,
    take,
  }: { task: string; searchFor: (item: Item) => Search; take: (item: Item, found: Found) => void },
): Steps {
  for (let done = 0; done < items.length; done += BATCH_SIZE) {
    yield { task, done, total: items.length }
    const batch = items.slice(done, done + BATCH_SIZE)
    const seekers: Seeker[] = []
    const counts: number[] = []

    for (const item of batch) {
      const { subject, admits, hidesEvidence } = searchFor(item)
      for (const { account, draft } of subject.views) seekers.push({ account, draft, admits, hidesEvidence })
      counts.push(subject.views.length)
      yield
    }

    const found = yield* pool.search(seekers)
    for (const [at, item] of batch.entries()) {
      take(item, united(found.splice(0, counts[at])))
      yield
    }
  }
}

export function* searchOne(pool: Pool, { subject, admits }: Search): Steps<Found> {
  return united(yield* pool.search(subject.views.map(({ account, draft }) => ({ account, draft, admits }))))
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
export function compareWith(
  matcher: Matcher,
  { views }: Case,
  people: readonly Person[],
): readonly Candidate[] {
  return bestFirst(
    people.flatMap((person) => views.map((view) => ({ person, ...matcher.compare(view, person) }))),
  )
}

function bestFirst(candidates: Candidate[]): readonly Candidate[] {
  if (candidates.length === 0) return NOTHING_FOUND.candidates
  return eachPersonOnce(
    candidates.sort(
      (a, b) =>
        b.score - a.score ||
        Number(b.isExact) - Number(a.isExact) ||
        compareText(tieBreakerOf(a.person), tieBreakerOf(b.person)),
    ),
  )
}
