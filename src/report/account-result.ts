// Where each managed account stands after a plan.
import { describeJoinCard } from '../config/join-cards'
import { twoDecimals } from '../match/weighted-rules'
import type { ManagedAccount } from '../model/accounts'
import type { Evidence } from '../model/comparison'
import {
  type AccountResult,
  type CandidateResult,
  type EvidenceResult,
  type Verdict,
  accountRefText,
} from '../model/results'
import type { Plan } from '../plan/aggregation'
import { describeReassignment } from '../plan/guards/reassigned-accounts'
import { isHold, whyNotLinked } from '../plan/intake/held-links'
import type { Analysis, Candidate, Outcome } from '../plan/outcome'
import { type Person, describePerson, originOf } from '../plan/person'

export interface Pass {
  readonly plan: Plan
  readonly identityNameOf: (person: Person) => string | null
  /** By managed key, where a host has kept the results of the pass before. */
  readonly earlier: ReadonlyMap<string, AccountResult>
}

const REVIEW_REASONS = {
  pending: 'A review is open.',
  queued: 'It matches, and waits for its turn: see maxNewReviewsPerRun. It has no form yet.',
  'not-exact': 'It matches, but not exactly.',
  'several-exact': 'It matches more than one person exactly.',
  'merging-off': 'It matches exactly, but fusionMergingExactMatch is off.',
  'not-sure': 'Its accounts surely match two different people.',
  'linking-off': 'It is a sure match, but matchAutoLink is off.',
  peer: 'It matches, but so does someone who has no identity yet.',
  key: 'A reviewer decides.',
  'same-birth': 'It scores too low for a match, but has the names and the date of birth of a known person.',
  'come-since': 'A reviewer has turned down the others, but someone who fits has come since.',
}

export function resultRenderer(pass: Pass): (account: ManagedAccount) => AccountResult {
  const offered = new Map(pass.plan.requests.map(({ account, candidates }) => [account, candidates]))

  return (account) => {
    const planned = pass.plan.outcomes.get(account.key)
    const holder = pass.plan.people.ownerOf(account)
    // Whoever reads the results must not hand the person over with it.
    const isReassigned = holder?.reassigned.includes(account) === true
    const owner = isReassigned ? undefined : holder
    const { outcome, how, score, reason, candidates } = isReassigned
      ? verdict('failed', null, describeReassignment(holder, account))
      : verdictOn(pass, account, offered.get(account))
    return {
      source: account.source.name,
      accountId: account.nativeId,
      accountName: account.name ?? account.nativeId,
      outcome,
      how,
      personId: owner?.key ?? null,
      identity: owner?.key ? pass.identityNameOf(owner) : null,
      score,
      reason: withKeyNote(planned, reason),
      candidates,
    }
  }
}

function withKeyNote(outcome: Outcome | undefined, reason: string | null): string | null {
  if (!outcome?.key) return reason
  return reason && outcome.kind !== 'deferred' ? `${outcome.key.reason} ${reason}` : outcome.key.reason
}

function verdict(
  outcome: Verdict['outcome'],
  how: string | null,
  reason: string | null,
  candidates: CandidateResult[] = [],
): Verdict {
  return { outcome, how, reason, score: candidates[0]?.score ?? null, candidates }
}

function verdictOn(pass: Pass, account: ManagedAccount, offered: readonly Candidate[] | undefined): Verdict {
  const outcome = pass.plan.outcomes.get(account.key)
  const earlier = pass.earlier.get(account.key)
  if (!outcome) return standingLink(pass, account, earlier)

  const candidates = (offered ?? outcome.analysis?.candidates ?? []).map((each) =>
    candidateResult(pass, each),
  )
  switch (outcome.kind) {
    case 'linked':
    case 'created':
      if (outcome.how === 'joined')
        return verdict('linked', 'joined', `It was moved by ${describeJoinCard(outcome.card)}.`)
      return outcome.how === 'reviewer'
        ? reviewed(pass, account, outcome, earlier)
        : verdict(outcome.kind, outcome.how, weakMatchIn(outcome.analysis), candidates)
    case 'review': {
      if (isHold(outcome.why) || outcome.why === 'veto')
        return verdict('review', null, whyNotLinked(outcome.why, outcome), candidates)

      const reason =
        outcome.why === 'pending' && earlier?.outcome === 'review'
          ? earlier.reason
          : (outcome.why === 'not-sure' && whyNotSure(pass.plan.config, outcome)) ||
            REVIEW_REASONS[outcome.why]
      return verdict('review', null, reason, candidates)
    }
    case 'deferred': {
      const known = (outcome.knownCandidates ?? []).map((each) => candidateResult(pass, each))
      return verdict('deferred', null, reasonToDefer(outcome), [...known, ...candidates])
    }
    case 'unmatched':
      return verdict('unmatched', outcome.how, weakMatchIn(outcome.analysis))
    case 'excluded':
      return verdict('excluded', outcome.how, 'It waits for a later batch of accountLimit.')
    case 'failed':
      return verdict('failed', null, outcome.reason, candidates)
  }
}

function reasonToDefer({ analysis, knownCandidates }: Outcome & { kind: 'deferred' }): string {
  const peer = analysis?.candidates[0]?.person
  const origin = peer && !peer.stored ? originOf(peer) : undefined
  const who = origin
    ? `${accountRefText({ source: origin.source.name, accountId: origin.nativeId })} (${origin.name ?? 'no name'})`
    : peer && describePerson(peer)

  return knownCandidates
    ? `It matches a known person, but also ${who}, who has no identity yet.`
    : `It looks like ${who}, who has no identity yet.`
}

function weakMatchIn(analysis: Analysis | undefined): string | null {
  const [best] = analysis?.tooWeak ?? []
  if (!best) return null
  return `The nearest, ${describePerson(best.person)}, scores ${best.score}. That is too little for a link, and reviews are off.`
}

/** Links are never scored again, so one keeps what it was made on. */
function standingLink({ plan }: Pass, account: ManagedAccount, earlier: AccountResult | undefined): Verdict {
  const owner = plan.people.ownerOf(account)
  if (earlier && earlier.personId === owner?.key) return earlier
  return owner && originOf(owner) === account
    ? verdict('created', 'no-match', null)
    : verdict('linked', 'correlated', null)
}

function reviewed(
  { plan }: Pass,
  account: ManagedAccount,
  outcome: Outcome & { person: Person },
  earlier: AccountResult | undefined,
): Verdict {
  const candidates = earlier?.candidates ?? []
  const chosen = candidates.find(({ personId }) => personId === outcome.person.key)
  const comment = plan.reviews.get(account.key)?.decision?.comment ?? null
  return { ...verdict(outcome.kind, 'reviewer', comment, candidates), score: chosen?.score ?? null }
}

export function candidateResult(
  { identityNameOf }: Pick<Pass, 'identityNameOf'>,
  { person, score, isMatch, evidence, band, comment }: Candidate,
): CandidateResult {
  return {
    identity: identityNameOf(person),
    personId: person.key ?? null,
    score,
    isMatch,
    evidence: evidence.map(evidenceResult),
    ...(band && { band }),
    ...(comment && { note: comment }),
  }
}

function evidenceResult(evidence: Evidence): EvidenceResult {
  const { attribute, value, candidateValue, score, passes, weight, comment } = evidence
  return {
    attribute,
    value: value ?? null,
    candidateValue: candidateValue ?? null,
    score: score ?? null,
    agrees: score === undefined ? null : passes,
    ...(weight !== undefined && { weight }),
    note: comment ?? ruleNote(evidence),
  }
}

function ruleNote({ algorithm, score, lowScore, passes, threshold }: Evidence): string {
  if (lowScore !== undefined) return `${algorithm}: skipped, as ${lowScore} is below ${threshold}`
  if (score === undefined) return `${algorithm}: skipped`
  return `${algorithm}: ${passes ? 'reaches' : 'is below'} ${threshold}`
}

/** The one reason: a guard, or else how far it is below the threshold. Nothing if neither holds. */
function whyNotSure({ matchLinkProbability }: Plan['config'], { analysis }: Outcome): string | undefined {
  const [best] = analysis?.candidates ?? []
  if (!best || best.band === 'link') return undefined
  if (best.guard || best.score >= matchLinkProbability) return `It was not linked. ${best.comment}`

  const below = `Its probability, ${best.score} %, is ${twoDecimals(matchLinkProbability - best.score)} below matchLinkProbability (${matchLinkProbability}).`
  return [below, best.comment].filter(Boolean).join(' ')
}
