// An authoritative account under review may turn out to be a new person: a son with his father's name, say.
// His directory account then fits him as well as it fits the father, and must not be linked without asking.
import type { ManagedAccount } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import type { Planning } from '../planning'
import { draftOf } from '../refresh/refresh'
import { makesPeople } from './look-alikes'
import { type Found, type Matcher, type Newcomer, type Pool, searchFor } from './pool'

export class UnderReview {
  private readonly bySource = new Map<string, Pool>()

  constructor(
    private readonly planning: Planning,
    private readonly matcher: Matcher,
  ) {}

  add(account: ManagedAccount): void {
    const { planning, bySource } = this
    const { deferLookAlikes, matchModel, matchAutoLink } = planning.config
    const isWanted = matchModel === 'learned' ? matchAutoLink : deferLookAlikes
    if (!isWanted || !makesPeople(planning, account)) return

    const pool = bySource.get(account.source.id) ?? this.matcher.emptyPool()
    pool.add(draftOf(planning, account))
    bySource.set(account.source.id, pool)
  }

  /** What each other source has. One person's accounts in a single source seldom arrive together. */
  *rivalsFor(newcomer: Newcomer): Steps<Found[]> {
    const found: Found[] = []
    for (const [sourceId, pool] of this.bySource) {
      if (sourceId === newcomer.account.source.id) continue
      found.push(yield* searchFor(pool, newcomer))
    }
    return found
  }
}
