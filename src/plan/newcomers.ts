// Settles the managed accounts that belong to nobody yet.
import { BATCH_SIZE } from '../match/index/layout'
import type { WeightedRules } from '../match/weighted-rules'
import { type ManagedAccount, labelOf } from '../model/accounts'
import type { ManagedKey } from '../model/ids'
import type { Steps } from '../model/steps'
import { linkByCorrelation } from './baselines'
import { applyNoMatchDecision } from './decisions'
import type { AccountReview } from './open-reviews'
import type { Analysis, Outcome } from './outcome'
import { type Person, grantStatus } from './person'
import { type Planning, cardOf, identityOf } from './planning'
import { type Found, type Newcomer, Pool, profileOfPerson } from './pool'
import { draftOf } from './refresh'
import type { Reviewers } from './reviewers'

export interface Intake {
  readonly rules: WeightedRules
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

interface Drafted extends Newcomer {
  readonly draft: Person
}

const NOBODY: Analysis['candidates'] = []
const WITHHELD: readonly Outcome['kind'][] = ['review', 'deferred', 'excluded', 'failed']

export function* settleNewcomers(planning: Planning, intake: Intake): Steps {
  const settling = {
    ...intake,
    planning,
    known: new Pool(planning, intake.rules),
    peers: new Pool(planning, intake.rules),
  }
  for (const person of planning.people.all) {
    if (!person.identityId) settling.peers.add(person)
    else if (!identityOf(planning, person)?.isProtected) settling.known.add(person)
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
  const { planning, rules, known } = settling
  const drafted: Drafted[] = []

  for (const account of accounts) {
    const card = cardOf(planning, account)
    if (card.sourceType === 'record' && !card.includeRecordAccountsForMatching) {
      planning.outcomes.set(account.key, noMatch(settling, account))
    } else {
      const draft = draftOf(planning, account)
      drafted.push({ account, draft, profile: profileOfPerson(rules, draft) })
      yield
    }
  }

  const amongKnown = yield* known.searchAll(drafted)
  for (const [at, newcomer] of drafted.entries()) {
    planning.outcomes.set(newcomer.account.key, yield* match(settling, newcomer, amongKnown[at] as Found))
  }
}

function* match(settling: Settling, newcomer: Drafted, found: Found): Steps<Outcome> {
  const { planning, peers } = settling
  const { account, draft } = newcomer
  const card = cardOf(planning, account)

  // An exact match is in doubt if a person with no identity yet is just as exact.
  const mayDefer =
    found.candidates.length === 0 && card.sourceType === 'authoritative' && card.deferredMatching
  const mayLink = found.exact.length === 1 && planning.config.fusionMergingExactMatch
  const amongPeers = mayDefer || mayLink ? yield* peers.search(newcomer) : undefined

  if (found.candidates.length > 0) return matched(settling, account, found, amongPeers?.exact.length ?? 0)

  const comparisons = found.comparisons + (amongPeers?.comparisons ?? 0)
  const analysis = { candidates: amongPeers?.candidates.length ? amongPeers.candidates : NOBODY, comparisons }
  return analysis.candidates.length > 0
    ? { kind: 'deferred', analysis }
    : noMatch(settling, account, { draft, analysis })
}

function matched(settling: Settling, account: ManagedAccount, found: Found, exactPeers: number): Outcome {
  const { config, people } = settling.planning
  const { candidates, exact, comparisons } = found
  const analysis: Analysis = { candidates, comparisons }
  const [only] = exact
  const isUnique = exact.length + exactPeers === 1

  if (only && isUnique && config.fusionMergingExactMatch) {
    if (settling.linksExactMatches) {
      people.link(account, only.person, `Auto-assigned ${labelOf(account)} to existing identity`)
      grantStatus(only.person, 'auto')
    }
    const others = candidates.filter(({ person }) => person !== only.person)
    return {
      kind: 'linked',
      person: only.person,
      how: 'exact',
      analysis: { comparisons, candidates: [only, ...others] },
    }
  }

  if (!settling.reviewers[account.source.rank]?.length) {
    const reason = `It matches a known person, but source "${account.source.name}" has no reviewer to decide.`
    return { kind: 'failed', why: 'no-reviewer', reason, analysis }
  }
  if (!only) return { kind: 'review', why: 'not-exact', analysis }
  return { kind: 'review', why: isUnique ? 'merging-off' : 'several-exact', analysis }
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
  const { planning, rules, peers } = settling
  const { outcomes, config } = planning

  const orphans = newcomers.filter(({ key }) => {
    const outcome = outcomes.get(key)
    return outcome?.kind === 'unmatched' && outcome.how === 'orphan' && outcome.analysis
  })
  if (orphans.length === 0 || config.matchingConfigs.length === 0) return

  for (const account of newcomers) {
    const outcome = outcomes.get(account.key)
    if (outcome && WITHHELD.includes(outcome.kind)) peers.add(draftOf(planning, account))
    yield
  }
  for (const account of orphans) {
    const profile = profileOfPerson(rules, draftOf(planning, account))
    const { candidates, comparisons } = yield* peers.search({ account, profile })
    if (candidates.length > 0)
      outcomes.set(account.key, { kind: 'deferred', analysis: { candidates, comparisons } })
  }
}
