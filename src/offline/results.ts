// Where each row of each source stands after a pass.
import { managedKey } from '../model/ids'
import type { AccountResult } from '../model/results'
import type { Plan } from '../plan/aggregation'
import type { Person } from '../plan/person'
import { resultRenderer } from '../report/account-result'
import type { AccountRow, SourceFeed } from '../sandbox/feed'
import { type Account, FUSION_SOURCE_ID, type Tenant } from '../sandbox/tenant'
import { compareText } from '../values/order'

export interface StoredPass {
  readonly plan: Plan
  /** With the pass's output stored. */
  readonly tenant: Tenant
  readonly earlier: ReadonlyMap<string, AccountResult>
}

export function identityNameOf(tenant: Tenant, person: Person): string | null {
  const account = tenant.account(FUSION_SOURCE_ID, person.key ?? '')
  return (tenant.identityOf(account) ?? tenant.identities.get(person.identityId ?? ''))?.name ?? null
}

/** In the configured source order, then by id. */
export function resultsOf(
  { plan, tenant, earlier }: StoredPass,
  feeds: readonly SourceFeed[],
): Map<string, AccountResult> {
  const resultOf = resultRenderer({
    plan,
    earlier,
    identityNameOf: (person) => identityNameOf(tenant, person),
  })
  const results = new Map<string, AccountResult>()

  for (const { id: sourceId, name: source } of plan.snapshot.sources) {
    const rows: AccountRow[] = [...(feeds.find(({ name }) => name === source)?.rows ?? [])]

    for (const row of rows.sort((a, b) => compareText(a.id, b.id))) {
      const account = plan.accounts.find(managedKey(sourceId, row.id))
      const result = account ? resultOf(account) : filteredOut(source, row)
      const isManual = result.how === 'correlated' && isCorrelatedByHand(tenant.account(sourceId, row.id))
      results.set(managedKey(sourceId, row.id), isManual ? { ...result, how: 'manual' } : result)
    }
  }
  return results
}

function isCorrelatedByHand(account: Account | undefined): boolean {
  return account?.identityByHand !== undefined && account.identityByHand === account.identityId
}

function filteredOut(source: string, row: AccountRow): AccountResult {
  return {
    source,
    accountId: row.id,
    accountName: row.name,
    outcome: 'excluded',
    how: 'filter',
    personId: null,
    identity: null,
    score: null,
    reason: "The source's filter leaves it out.",
    candidates: [],
  }
}
