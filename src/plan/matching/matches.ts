// What becomes of an account that matches a known person: a link, a review, or neither.
import type { ManagedAccount } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import { groupBy } from '../../values/order'
import type { Analysis, Outcome, ReviewReason } from '../outcome'
import { grantStatus } from '../person'
import type { Planning } from '../planning'
import type { Reviewers } from '../reviews/reviewers'
import { type Link, judgeLink } from './auto-link'
import { describeHold, isHold } from './held-links'
import { type Found, type Newcomer, type Pool, searchFor } from './pool'
import type { UnderReview } from './under-review'

export interface Matching {
  readonly planning: Planning
  readonly reviewers: Reviewers
  /** False to report an automatic link without making it. */
  readonly linksExactMatches: boolean
  /** People who have no identity yet, and so cannot be offered on a form. */
  readonly peers: Pool
  readonly underReview: UnderReview
  /** Links on a score alone. They wait until every exact one is known. */
  readonly claims: Claim[]
}

interface Claim {
  readonly account: ManagedAccount
  readonly link: Link
  readonly analysis: Analysis
}

export function* settleMatch(matching: Matching, newcomer: Newcomer, found: Found): Steps {
  const { config, outcomes } = matching.planning
  const { account } = newcomer
  const analysis: Analysis = { candidates: found.candidates, comparisons: found.comparisons }

  let verdict = judgeLink(config, account, found)
  if (verdict.to) {
    const amongPeers = yield* searchFor(matching.peers, newcomer)
    const rivals = [amongPeers, ...(yield* matching.underReview.rivalsFor(newcomer))]
    verdict = rivals.map((each) => judgeLink(config, account, found, each)).find(({ to }) => !to) ?? verdict
  }

  if (!verdict.to) {
    matching.underReview.add(account)
    outcomes.set(account.key, notLinked(matching, account, verdict.why, analysis))
    return
  }

  const claim = { account, link: verdict, analysis }
  if (verdict.how === 'score') matching.claims.push(claim)
  else outcomes.set(account.key, linked(matching, claim))
}

/**
 * A second account of one source may be a twin's. The closest claim on a person goes first,
 * so the order of the source's ids does not decide which twin is taken for them.
 */
export function settleClaims(matching: Matching): void {
  const { planning, claims } = matching
  if (claims.length === 0) return

  // A dry run leaves its links unmade, so they show only among the outcomes.
  const newlyLinked = groupBy(planning.accounts.all, ({ key }) => {
    const outcome = planning.outcomes.get(key)
    return outcome?.kind === 'linked' ? outcome.person : undefined
  })

  const closeness = ({ link }: Claim) => link.to.mergeScore?.score ?? 0
  for (const claim of claims.splice(0).sort((a, b) => closeness(b) - closeness(a))) {
    const { account, link, analysis } = claim
    const { person } = link.to
    const gained = newlyLinked.get(person) ?? []

    if ([...person.accounts, ...gained].some(({ source }) => source.id === account.source.id)) {
      planning.outcomes.set(account.key, notLinked(matching, account, 'twin', analysis))
    } else {
      planning.outcomes.set(account.key, linked(matching, claim))
      newlyLinked.set(person, [...gained, account])
    }
  }
}

function linked({ planning, linksExactMatches }: Matching, { account, link, analysis }: Claim): Outcome {
  const { to, how, historyLine } = link
  if (linksExactMatches) {
    planning.people.link(account, to.person, historyLine)
    grantStatus(to.person, 'auto')
  }
  const others = analysis.candidates.filter(({ person }) => person !== to.person)
  return { kind: 'linked', person: to.person, how, analysis: { ...analysis, candidates: [to, ...others] } }
}

export function notLinked(
  { planning, reviewers }: Matching,
  account: ManagedAccount,
  why: ReviewReason,
  found: Analysis,
): Outcome {
  const analysis = isHold(why) ? { ...found, hold: why } : found

  if (!planning.config.fusionEnableManualReview) {
    const cause = isHold(why)
      ? describeHold(why, analysis)
      : 'It matches a known person, but not so surely that it can be linked.'
    const reason =
      `${cause} Reviews are off, so it is withheld. Correlate it in ISC, add a keepApart card, ` +
      'or turn on fusionEnableManualReview.'
    return { kind: 'failed', why: 'held', reason, analysis }
  }

  if (!reviewers[account.source.rank]?.length) {
    const reason = `It matches a known person, but source "${account.source.name}" has no reviewer to decide.`
    return { kind: 'failed', why: 'no-reviewer', reason, analysis }
  }
  return { kind: 'review', why, analysis }
}
