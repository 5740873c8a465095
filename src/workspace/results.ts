// Where each row of each source stands after a pass.
import type { ManagedAccount } from '../model/accounts'
import { managedKey } from '../model/ids'
import type { Plan } from '../plan/aggregation'
import type { Candidate, Outcome } from '../plan/outcome'
import { type Person, describePerson, originOf } from '../plan/person'
import type { AccountRow, SourceFeed } from '../sandbox/feed'
import { FUSION_SOURCE_ID, type Tenant, sourceIdFor } from '../sandbox/tenant'
import { compareText } from '../values/order'

export const OUTCOMES = [
  'linked',
  'created',
  'review',
  'deferred',
  'unmatched',
  'excluded',
  'failed',
] as const

export interface CandidateResult {
  identity: string | null
  personId: string | null
  score: number
  isMatch: boolean
  evidence: {
    attribute: string
    value: string | null
    candidateValue: string | null
    score: number | null
    note: string
  }[]
}

interface Verdict {
  outcome: (typeof OUTCOMES)[number]
  how: string | null
  score: number | null
  reason: string | null
  candidates: CandidateResult[]
}

/** A line of accounts.jsonl. */
export interface AccountResult extends Verdict {
  source: string
  accountId: string
  accountName: string
  personId: string | null
  identity: string | null
}

export interface Pass {
  readonly plan: Plan
  /** With the pass's output stored. */
  readonly tenant: Tenant
  readonly earlier: ReadonlyMap<string, AccountResult>
}

const REVIEW_REASONS = {
  pending: 'A review is open.',
  'not-exact': 'It matches, but not exactly.',
  'several-exact': 'It matches more than one person exactly.',
  'merging-off': 'It matches exactly, but fusionMergingExactMatch is off.',
}

export function resultKey(source: string, accountId: string): string {
  return managedKey(sourceIdFor(source), accountId)
}

export function identityNameOf(tenant: Tenant, person: Person): string | null {
  const account = tenant.account(FUSION_SOURCE_ID, person.key ?? '')
  return (tenant.identityOf(account) ?? tenant.identities.get(person.identityId ?? ''))?.name ?? null
}

/** In the configured source order, then by id. */
export function resultsOf(pass: Pass, feeds: readonly SourceFeed[]): Map<string, AccountResult> {
  const offered = new Map(pass.plan.requests.map(({ account, candidates }) => [account, candidates]))
  const results = new Map<string, AccountResult>()

  for (const { id: sourceId, name: source } of pass.plan.snapshot.sources) {
    const rows: AccountRow[] = [...(feeds.find(({ name }) => name === source)?.rows ?? [])]

    for (const row of rows.sort((a, b) => compareText(a.id, b.id))) {
      const key = managedKey(sourceId, row.id)
      const account = pass.plan.accounts.find(key)
      const owner = account && pass.plan.people.ownerOf(account)
      const { outcome, how, score, reason, candidates } = account
        ? verdictOn(pass, account, offered.get(account))
        : verdict('excluded', 'filter', "The source's filter leaves it out.")

      const personId = owner?.key ?? null
      const identity = owner?.key ? identityNameOf(pass.tenant, owner) : null
      results.set(key, {
        source,
        accountId: row.id,
        accountName: row.name,
        outcome,
        how,
        personId,
        identity,
        score,
        reason,
        candidates,
      })
    }
  }
  return results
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
    candidateResult(pass.tenant, each),
  )
  switch (outcome.kind) {
    case 'linked':
    case 'created':
      return outcome.how === 'reviewer'
        ? reviewed(pass, account, outcome, earlier)
        : verdict(outcome.kind, outcome.how, null, candidates)
    case 'review': {
      const reason =
        outcome.why === 'pending' && earlier?.outcome === 'review'
          ? earlier.reason
          : REVIEW_REASONS[outcome.why]
      return verdict('review', null, reason, candidates)
    }
    case 'deferred': {
      const peer = outcome.analysis?.candidates[0]?.person
      return verdict(
        'deferred',
        null,
        `It looks like ${peer && describePerson(peer)}, who has no identity yet.`,
        candidates,
      )
    }
    case 'unmatched':
      return verdict('unmatched', outcome.how, null)
    case 'excluded':
      return verdict('excluded', outcome.how, 'It waits for a later batch of accountLimit.')
    case 'failed':
      return verdict('failed', null, outcome.reason, candidates)
  }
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

function candidateResult(tenant: Tenant, { person, score, isMatch, evidence }: Candidate): CandidateResult {
  return {
    identity: identityNameOf(tenant, person),
    personId: person.key ?? null,
    score,
    isMatch,
    evidence: evidence.map((rule) => ({
      attribute: rule.attribute,
      value: rule.value ?? null,
      candidateValue: rule.candidateValue ?? null,
      score: rule.score ?? null,
      note:
        rule.score === undefined
          ? `${rule.algorithm}: skipped`
          : `${rule.algorithm}: ${rule.passes ? 'reaches' : 'is below'} ${rule.threshold}`,
    })),
  }
}
