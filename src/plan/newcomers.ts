// Settles the managed accounts that belong to nobody yet.
import { BATCH_SIZE } from '../match/index/layout'
import { type ManagedAccount, labelOf } from '../model/accounts'
import type { ManagedKey } from '../model/ids'
import type { Steps } from '../model/steps'
import { judgeLink } from './auto-link'
import { linkByCorrelation } from './baselines'
import { goesToMatch } from './candidates'
import { applyNoMatchDecision } from './decisions'
import { newcomerOf } from './matcher'
import type { AccountReview } from './open-reviews'
import type { Analysis, Outcome } from './outcome'
import { type Person, grantStatus } from './person'
import { type Planning, cardOf } from './planning'
import { type Found, type Matcher, NOTHING_FOUND, type Newcomer, type Pool, searchFor } from './pool'
import { draftOf } from './refresh'
import type { Reviewers } from './reviewers'

export interface Intake {
  readonly matcher: Matcher
  readonly reviews: ReadonlyMap<ManagedKey, AccountReview>
  readonly reviewers: Reviewers
  /** Held back by `accountLimit`. */
  readonly waiting: ReadonlySet<ManagedKey>
  /** False to report an exact match without making the link. */
  readonly linksExactMatches: boolean
}

interface Settling extends Intake {
  readonly planning: Planning
  readonly known: Pool
  /** People who have no identity yet, and so cannot be offered on a form. */
  readonly peers: Pool
}

const NOBODY: Analysis['candidates'] = []
const WITHHELD: readonly Outcome['kind'][] = ['review', 'deferred', 'excluded', 'failed']

export function* settleNewcomers(planning: Planning, intake: Intake): Steps {
  const { matcher } = intake
  const settling = { ...intake, planning, known: matcher.knownPool(), peers: matcher.emptyPool() }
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

  const uncorrelated = unreviewed.filter(({ identityId }) => !identityId)
  for (let done = 0; done < uncorrelated.length; done += BATCH_SIZE) {
    yield { task: 'Matching', done, total: uncorrelated.length }
    yield* settleBatch(settling, uncorrelated.slice(done, done + BATCH_SIZE))
  }
  yield* deferAccountsOfJoiners(settling, newcomers)
}

function settleByReviewOrLimit(
  { planning, reviews, waiting, peers }: Settling,
  account: ManagedAccount,
): boolean {
  const review = reviews.get(account.key)

  if (review?.decision) {
    const person = applyNoMatchDecision(planning, review)
    if (person) peers.add(person)
  } else if (review) {
    planning.outcomes.set(account.key, { kind: 'review', why: 'pending' })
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
    if (goesToMatch(cardOf(planning, account))) drafted.push(newcomerOf(planning, account))
    else planning.outcomes.set(account.key, noMatch(settling, account))
    yield
  }

  const amongKnown = yield* known.search(drafted)
  for (const [at, newcomer] of drafted.entries()) {
    planning.outcomes.set(newcomer.account.key, yield* match(settling, newcomer, amongKnown[at] as Found))
  }
}

function* match(settling: Settling, newcomer: Newcomer, found: Found): Steps<Outcome> {
  if (found.candidates.length > 0) return yield* matched(settling, newcomer, found)

  const { account, draft } = newcomer
  const card = cardOf(settling.planning, account)
  const mayDefer = card.sourceType === 'authoritative' && card.deferredMatching
  const amongPeers = mayDefer ? yield* searchFor(settling.peers, newcomer) : NOTHING_FOUND

  const comparisons = found.comparisons + amongPeers.comparisons
  const analysis = {
    candidates: amongPeers.candidates.length > 0 ? amongPeers.candidates : NOBODY,
    comparisons,
  }
  return analysis.candidates.length > 0
    ? { kind: 'deferred', analysis }
    : noMatch(settling, account, { draft, analysis })
}

function* matched(settling: Settling, newcomer: Newcomer, found: Found): Steps<Outcome> {
  const { config, people } = settling.planning
  const { account } = newcomer
  const { candidates, comparisons } = found
  const analysis: Analysis = { candidates, comparisons }

  let verdict = judgeLink(config, account, found)
  if (verdict.to) verdict = judgeLink(config, account, found, yield* searchFor(settling.peers, newcomer))

  if (verdict.to) {
    const { to, how, historyLine } = verdict
    if (settling.linksExactMatches) {
      people.link(account, to.person, historyLine)
      grantStatus(to.person, 'auto')
    }
    const others = candidates.filter(({ person }) => person !== to.person)
    return { kind: 'linked', person: to.person, how, analysis: { comparisons, candidates: [to, ...others] } }
  }

  if (!settling.reviewers[account.source.rank]?.length) {
    const reason = `It matches a known person, but source "${account.source.name}" has no reviewer to decide.`
    return { kind: 'failed', why: 'no-reviewer', reason, analysis }
  }
  return { kind: 'review', why: verdict.why, analysis }
}

function noMatch(
  { planning, peers }: Settling,
  account: ManagedAccount,
  { draft, analysis }: { draft?: Person; analysis?: Analysis } = {},
): Outcome {
  const { sourceType } = cardOf(planning, account)
  if (sourceType !== 'authoritative') return { kind: 'unmatched', how: sourceType, analysis }

  const person = draft ?? draftOf(planning, account)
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
    const outcome = outcomes.get(account.key)
    if (outcome && WITHHELD.includes(outcome.kind)) peers.add(draftOf(planning, account))
    yield
  }
  for (const account of orphans) {
    const { candidates, comparisons } = yield* searchFor(peers, newcomerOf(planning, account))
    if (candidates.length > 0)
      outcomes.set(account.key, { kind: 'deferred', analysis: { candidates, comparisons } })
  }
}
