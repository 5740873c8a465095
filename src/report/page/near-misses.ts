// Match keeps only what reaches the threshold. The report also wants those who came close.
import type { ManagedAccount } from '../../model/accounts'
import { FusionError } from '../../model/fusion-error'
import type { AccountResult } from '../../model/results'
import type { Steps } from '../../model/steps'
import type { Plan } from '../../plan/aggregation'
import { newcomerOf } from '../../plan/matching/matcher'
import type { Pool } from '../../plan/matching/pool'
import type { Candidate } from '../../plan/outcome'

const NEAR_MISSES = 3

/** An account that an earlier pass made a person of has no outcome in this one. */
export function matchedNobody(plan: Plan, account: ManagedAccount, result: AccountResult): boolean {
  if (result.how !== 'no-match' && result.outcome !== 'unmatched') return false

  const outcome = plan.outcomes.get(account.key)
  return !outcome || outcome.analysis !== undefined
}

export class NearMisses {
  private pool: Pool | undefined
  private isRefused = false

  constructor(
    private readonly plan: Plan,
    private readonly floor: number,
  ) {}

  *of(accounts: readonly ManagedAccount[]): Steps<Map<ManagedAccount, readonly Candidate[]>> {
    if (accounts.length === 0 || this.isRefused) return new Map()

    const { plan } = this
    const inFinishedPlan = (candidate: Candidate) => ({
      ...candidate,
      person: plan.people.ofIdentity(candidate.person.identityId) ?? candidate.person,
    })

    try {
      this.pool ??= plan.beforeIntake().matcher.knownPool({ k: NEAR_MISSES, floor: this.floor })
      const found = yield* this.pool.search(accounts.map((account) => newcomerOf(plan, account)))
      return new Map(
        accounts.map((account, at) => [account, found[at]?.candidates.map(inFinishedPlan) ?? []]),
      )
    } catch (error) {
      // A value that is too long to compare stops Match when it has a newcomer. It need not stop a report.
      this.isRefused = error instanceof FusionError && error.code === 'refused'
      if (!this.isRefused) throw error
      return new Map()
    }
  }
}
