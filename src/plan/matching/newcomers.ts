// Settles the managed accounts that belong to nobody yet.
import { BATCH_SIZE } from '../../match/index/layout'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import type { ManagedKey } from '../../model/ids'
import type { Steps } from '../../model/steps'
import { linkByCorrelation } from '../baselines'
import { withholdIfUnfit } from '../guards/unfit-accounts'
import { type Analysis, type Outcome, isWithheld } from '../outcome'
import { type Person, grantStatus } from '../person'
import { type Planning, cardOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import { settleRehires } from '../rehires/rehires'
import { applyNoMatchDecision } from '../reviews/decisions'
import type { AccountReview } from '../reviews/open-reviews'
import { reachesLinkScore } from './auto-link'
import { goesToMatch } from './candidates'
import { warnOfHeldLinks } from './held-links'
import { makesPeople } from './look-alikes'
import { newcomerOf } from './matcher'
import { type Matching, settleClaims, settleMatch } from './matches'
import { type Found, type Matcher, NOTHING_FOUND, type Newcomer, type Pool, searchFor } from './pool'
import { UnderReview } from './under-review'

export interface Intake extends Pick<Matching, 'reviewers' | 'linksExactMatches'> {
  readonly matcher: Matcher
  readonly reviews: ReadonlyMap<ManagedKey, AccountReview>
  /** Held back by `accountLimit`. */
  readonly waiting: ReadonlySet<ManagedKey>
}

interface Settling extends Intake, Matching {
  readonly known: Pool
}

const NOBODY: Analysis['candidates'] = []

export function* settleNewcomers(planning: Planning, intake: Intake): Steps {
  const { matcher } = intake
  const settling = {
    ...intake,
    planning,
    known: matcher.knownPool(),
    peers: matcher.emptyPool(),
    underReview: new UnderReview(planning, matcher),
    claims: [],
  }
  for (const person of planning.people.all) {
    if (!person.identityId) settling.peers.add(person)
  }

  const newcomers = planning.accounts.all.filter((account) => !planning.people.ownerOf(account))
  const unreviewed = newcomers.filter((account) => !settleByReviewOrLimit(settling, account))

  for (const account of unreviewed.filter(({ identityId }) => identityId)) {
    settleCorrelated(settling, account)
    yield
  }
  // A record that came before the account that made its identity's person.
  for (const account of unreviewed.filter((each) => each.identityId && !planning.people.ownerOf(each))) {
    linkByCorrelation(planning, account)
  }

  const groups = yield* settleRehires(settling)
  // Of accounts that share a rehire key, one goes to Match in each round. Any other account goes in the first.
  let open = unreviewed
  do {
    yield* groups.settleFollowers(settling)
    open = open.filter(({ key }) => !planning.outcomes.has(key))
    yield* matchAll(
      settling,
      open.filter((account) => groups.hasItsTurn(planning, account)),
    )
  } while (open.length > 0)
  warnOfHeldLinks(planning)
  yield* deferAccountsOfJoiners(settling, newcomers)
}

function* matchAll(settling: Settling, accounts: readonly ManagedAccount[]): Steps {
  for (let done = 0; done < accounts.length; done += BATCH_SIZE) {
    yield { task: 'Matching', done, total: accounts.length }
    yield* settleBatch(settling, accounts.slice(done, done + BATCH_SIZE))
  }
  settleClaims(settling)
}

function settleByReviewOrLimit(
  { planning, reviews, waiting, peers, underReview }: Settling,
  account: ManagedAccount,
): boolean {
  const review = reviews.get(account.key)

  if (review?.decision) {
    const person = applyNoMatchDecision(planning, review)
    if (person) peers.add(person)
  } else if (review) {
    planning.outcomes.set(account.key, { kind: 'review', why: 'pending' })
    underReview.add(account)
    // Its form cannot offer whoever would be made from a look-alike now.
    if (planning.config.deferLookAlikes && makesPeople(planning, account))
      peers.add(draftOf(planning, account))
  } else if (waiting.has(account.key)) {
    planning.outcomes.set(account.key, { kind: 'excluded', how: 'limit' })
  }
  return planning.outcomes.has(account.key)
}

/** ISC knows whose account it is, so it is not scored. That identity just has no Fusion account. */
function settleCorrelated(settling: Settling, account: ManagedAccount): void {
  const { planning } = settling
  if (linkByCorrelation(planning, account)) return

  const outcome = noMatch(settling, account)
  planning.outcomes.set(account.key, outcome)
  if (outcome.kind === 'created' && account.identityId)
    planning.people.standFor(account.identityId, outcome.person)
}

/** The known people are searched for all at once. Peers depend on who came before, so then it is one by one. */
function* settleBatch(settling: Settling, accounts: readonly ManagedAccount[]): Steps {
  const { planning, known } = settling
  const drafted: Newcomer[] = []

  for (const account of accounts) {
    const isScored = planning.config.scoresAccounts && goesToMatch(cardOf(planning, account))
    if (isScored) drafted.push(newcomerOf(planning, account))
    else planning.outcomes.set(account.key, noMatch(settling, account))
    yield
  }

  const amongKnown = yield* known.search(drafted)
  for (const [at, newcomer] of drafted.entries()) yield* match(settling, newcomer, amongKnown[at] as Found)
}

function* match(settling: Settling, newcomer: Newcomer, found: Found): Steps {
  const { planning, peers } = settling
  if (matchesAmong(planning, found).length > 0) return yield* settleMatch(settling, newcomer, found)

  const { account, draft } = newcomer
  const card = cardOf(planning, account)
  const mayDefer = card.sourceType === 'authoritative' && card.deferredMatching
  const amongPeers = mayDefer ? yield* searchFor(peers, newcomer) : NOTHING_FOUND

  const comparisons = found.comparisons + amongPeers.comparisons
  const candidates = matchesAmong(planning, amongPeers)
  if (candidates.length > 0) {
    planning.outcomes.set(account.key, { kind: 'deferred', analysis: { candidates, comparisons } })
    return
  }

  const tooWeak = [...found.candidates, ...amongPeers.candidates]
  const analysis = { candidates: NOBODY, comparisons, ...(tooWeak.length > 0 ? { tooWeak } : {}) }
  planning.outcomes.set(account.key, noMatch(settling, account, { draft, analysis }))
}

/** With reviews off, nobody is there to judge a weak match, so it counts as none. */
function matchesAmong({ config }: Planning, { candidates }: Found): Analysis['candidates'] {
  const counts = config.fusionEnableManualReview || candidates.some((each) => reachesLinkScore(config, each))
  return counts ? candidates : NOBODY
}

function noMatch(
  { planning, peers }: Settling,
  account: ManagedAccount,
  { draft, analysis }: { draft?: Person; analysis?: Analysis } = {},
): Outcome {
  const { sourceType } = cardOf(planning, account)
  if (sourceType !== 'authoritative') return { kind: 'unmatched', how: sourceType, analysis }

  const person = draft ?? draftOf(planning, account)
  const withheld = withholdIfUnfit(planning, account, person)
  if (withheld) return { ...withheld, analysis }

  person.addHistory(`Set ${labelOf(account)} as NonMatched`)
  grantStatus(person, 'nonMatched')
  planning.people.add(person)
  peers.add(person)
  return { kind: 'created', person, how: 'no-match', analysis }
}

/** A joiner's directory account matches nobody yet, but is no orphan, and must not be disabled. */
function* deferAccountsOfJoiners(settling: Settling, newcomers: readonly ManagedAccount[]): Steps {
  const { planning, peers } = settling
  const { outcomes, config } = planning

  const orphans = newcomers.filter(({ key }) => {
    const outcome = outcomes.get(key)
    return outcome?.kind === 'unmatched' && outcome.how === 'orphan' && outcome.analysis
  })
  if (orphans.length === 0 || config.comparedAttributes.length === 0) return

  for (const account of newcomers) {
    if (isWithheld(outcomes.get(account.key))) peers.add(draftOf(planning, account))
    yield
  }
  for (const account of orphans) {
    const found = yield* searchFor(peers, newcomerOf(planning, account))
    const { candidates, comparisons } = found
    if (matchesAmong(planning, found).length > 0)
      outcomes.set(account.key, { kind: 'deferred', analysis: { candidates, comparisons } })
  }
}
