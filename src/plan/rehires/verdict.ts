// What becomes of an account whose rehire key leads to people.
import { type ManagedAccount, labelOf } from '../../model/accounts'
import type { ManagedKey } from '../../model/ids'
import type { Steps } from '../../model/steps'
import { compareText } from '../../values/order'
import { tieBreakerOf } from '../matching/candidates'
import { newcomerOf } from '../matching/matcher'
import { type Matching, notLinked } from '../matching/matches'
import { type Matcher, type Newcomer, type Pool, searchFor } from '../matching/pool'
import type { Candidate, Outcome } from '../outcome'
import { type Person, grantStatus } from '../person'
import type { AccountReview } from '../reviews/open-reviews'
import { doubtAbout } from './check'

export interface Rehiring extends Matching {
  readonly matcher: Matcher
  readonly known: Pool
  readonly reviews: ReadonlyMap<ManagedKey, AccountReview>
}

/** `people` has one at least. `via` says how the key led to them. */
export function* settleByKey(
  rehiring: Rehiring,
  account: ManagedAccount,
  people: readonly Person[],
  via: string,
): Steps {
  const { planning, matcher } = rehiring
  const newcomer = newcomerOf(planning, account)
  const found = people
    .map((person): Candidate => ({ person, ...matcher.compare(newcomer, person) }))
    .sort((a, b) => b.score - a.score || compareText(tieBreakerOf(a.person), tieBreakerOf(b.person)))

  const best = found[0] as Candidate
  const doubt =
    found.length > 1 ? `${found.length} people have it` : doubtAbout(planning.config, account, best)

  // It has been found to be nobody's, and a doubtful key does not ask again.
  if (doubt && planning.outcomes.has(account.key)) return

  if (doubt) {
    const outcome = yield* leftToAReviewer(rehiring, newcomer, found)
    const wait = outcome.kind === 'deferred' ? ' Its review waits until they have an identity.' : ''
    const rehire = `It has a rehire key (${via}), but ${doubt}.${wait}`
    planning.outcomes.set(account.key, { ...outcome, rehire })
    return
  }

  const { person } = best
  planning.people.link(account, person, `Linked ${labelOf(account)} by rehire key: ${via}`)
  grantStatus(person, 'auto')
  const analysis = { candidates: found, comparisons: 1 }
  const rehire = `Its rehire key leads to that person: ${via}.`
  planning.outcomes.set(account.key, { kind: 'linked', person, how: 'rehire', analysis, rehire })
}

/** Those whom the key found come first, and are all offered. Match fills the places that are left. */
function* leftToAReviewer(
  rehiring: Rehiring,
  newcomer: Newcomer,
  found: readonly Candidate[],
): Steps<Outcome> {
  if (found.some(({ person }) => !person.identityId))
    return { kind: 'deferred', analysis: { candidates: found, comparisons: found.length } }

  const matched = yield* searchFor(rehiring.known, newcomer)
  const others = matched.candidates.filter(
    ({ person }) => !found.some((each) => each.person.identityId === person.identityId),
  )
  const places = Math.max(found.length, rehiring.planning.config.fusionMaxCandidatesForForm)
  const candidates = [...found, ...others].slice(0, places)
  return notLinked(rehiring, newcomer.account, 'rehire', { candidates, comparisons: matched.comparisons })
}
