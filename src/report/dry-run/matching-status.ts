// What Match found for the accounts of one row.
import type { ManagedAccount } from '../../model/accounts'
import { textIn } from '../../model/attributes'
import { type Comparison, type Evidence, methodOf } from '../../model/comparison'
import type { Plan } from '../../plan/aggregation'
import type { Candidate, Outcome } from '../../plan/outcome'
import { type Person, originOf } from '../../plan/person'
import { identityOf } from '../../plan/planning'
import { accountUrl, identityUrl } from '../links'

/** In order of precedence. */
const VERDICTS = ['deferred', 'review-error', 'matched', 'non-matched'] as const

export type Verdict = (typeof VERDICTS)[number]

/** Nothing for an account that did not go to Match. */
export function verdictOf(outcome: Outcome | undefined): Verdict | undefined {
  if (!outcome?.analysis) return undefined
  if (outcome.kind === 'deferred') return 'deferred'
  if (outcome.kind === 'failed' && outcome.why === 'no-reviewer') return 'review-error'
  return outcome.analysis.candidates.length > 0 ? 'matched' : 'non-matched'
}

export function statusOf(plan: Plan, accounts: readonly ManagedAccount[]): Verdict | 'not-analyzed' {
  const verdicts = accounts.map(({ key }) => verdictOf(plan.outcomes.get(key)))
  return VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? 'not-analyzed'
}

export function matchingStatus(plan: Plan, accounts: readonly ManagedAccount[]) {
  const analysed = accounts.flatMap((account) => {
    const outcome = plan.outcomes.get(account.key)
    return outcome?.analysis ? [{ account, verdict: verdictOf(outcome), ...outcome.analysis }] : []
  })
  const matches = analysed.flatMap(({ candidates }) =>
    candidates.map((candidate) => describeMatch(plan, candidate)),
  )
  const held = analysed.find(({ hold }) => hold)?.hold
  const weakMatches = analysed.flatMap(({ tooWeak = [] }) => tooWeak.map((each) => describeMatch(plan, each)))

  return {
    status: statusOf(plan, accounts),
    matchAttempts: analysed.length,
    comparisons: analysed.reduce((sum, { comparisons }) => sum + comparisons, 0),
    matchedAccounts: matches.length,
    reviewErrorAccounts: analysed.filter(({ verdict }) => verdict === 'review-error').length,
    accountIds: analysed.map(({ account }) => account.id),
    matches,
    ...(held ? { held } : {}),
    ...(weakMatches.length > 0 ? { weakMatches } : {}),
  }
}

/** A person with an identity goes by that identity, and a peer by the account that they came from. */
export function displayNameOf(plan: Plan, person: Person): string {
  const ownName = textIn(person.values, plan.snapshot.schema.displayAttribute) ?? person.stored?.name
  const name = person.identityId ? identityOf(plan, person)?.displayName : originOf(person)?.name
  return name ?? ownName ?? person.originAccount ?? ''
}

function describeMatch(plan: Plan, candidate: Candidate) {
  const { person } = candidate
  const { baseurl } = plan.config
  const origin = originOf(person)
  const name = displayNameOf(plan, person)

  const who = person.identityId
    ? {
        identityId: person.identityId,
        accountId: person.identityId,
        identityUrl: identityUrl(baseurl, person.identityId),
      }
    : { accountId: person.originAccount, identityUrl: origin && accountUrl(baseurl, origin.id) }
  return {
    identityName: name,
    accountName: name,
    ...who,
    isMatch: candidate.isMatch,
    candidateType: person.identityId ? 'identity' : 'deferred',
    exact: candidate.isExact,
    ...(candidate.band ? { band: candidate.band } : {}),
    ...(candidate.mergeScore ? { mergeScore: candidate.mergeScore.score } : {}),
    scores: scoreRows(candidate),
  }
}

export function scoreRows(comparison: Comparison): object[] {
  const { score, threshold, isMatch, evidence, band } = comparison
  const verdict = isMatch ? 'The pair is a match' : 'The pair is no match'
  const comment = band ? comparison.comment : verdict

  return [
    ...evidence.map(band ? weightRow : ruleRow),
    { attribute: 'Combined score', algorithm: methodOf(comparison), score, isMatch, comment, threshold },
  ]
}

function ruleRow({
  attribute,
  algorithm,
  score,
  lowScore,
  weightedScore,
  passes,
  threshold,
}: Evidence): object {
  const comment = lowScore === undefined ? 'There was nothing to compare' : 'It is below its threshold'
  return {
    attribute,
    algorithm,
    score: score ?? lowScore ?? 0,
    weightedScore,
    isMatch: passes,
    threshold,
    ...(score === undefined ? { skipped: true, comment } : {}),
  }
}

/** An attribute that was not compared speaks neither way, which is a score of 50. */
function weightRow({ attribute, algorithm, score, weight, passes, comment }: Evidence): object {
  const skipped = score === undefined ? { skipped: true } : {}
  return { attribute, algorithm, score: score ?? 50, weight, isMatch: passes, ...skipped, comment }
}
