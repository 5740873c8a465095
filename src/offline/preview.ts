// The next pass, made on a copy of the state, and what a REF means in it.
import type { ManagedAccount } from '../model/accounts'
import { type AccountResult, accountRefText } from '../model/results'
import type { Plan } from '../plan/aggregation'
import type { Person } from '../plan/person'
import type { Tenant } from '../sandbox/tenant'
import type { State } from '../store/state'
import type { AccountRef, Ref } from '../workspace/ref'
import type { Workspace } from '../workspace/workspace'
import type { Watcher } from './audience'
import { runPasses } from './passes'
import { identityNameOf } from './results'

export interface Preview {
  readonly plan: Plan
  /** With the pass's output stored. */
  readonly tenant: Tenant
  /** Where each account stood after the last run. */
  readonly last: ReadonlyMap<string, AccountResult>
  /** Where the pass leaves it. */
  readonly next: ReadonlyMap<string, AccountResult>
}

/** What a REF is about. An account may have no person, and an identity out of scope has none either. */
export interface Referent {
  readonly ref: Ref
  readonly person: Person | undefined
  /** The account that was named, or all of the person's. One that a filter leaves out is not here. */
  readonly accounts: readonly ManagedAccount[]
}

/** Changes `state` in memory. */
export async function previewOf(workspace: Workspace, state: State, watcher: Watcher): Promise<Preview> {
  const last = state.results
  const { plan } = await runPasses(workspace, state, 'dry', watcher)
  if (!plan) throw new Error('A dry run made no plan')
  return { plan, tenant: state.tenant, last, next: state.results }
}

export function referentOf(preview: Preview, ref: Ref): Referent {
  return ref.kind === 'account' ? accountReferent(preview, ref) : identityReferent(preview, ref)
}

export function refOf({ source, nativeId }: ManagedAccount): string {
  return accountRefText({ source: source.name, accountId: nativeId })
}

/** A person whom the pass deletes has lost their identity in the sandbox, but had one in the plan. */
export function nameOf({ plan, tenant }: Preview, person: Person): string | null {
  const inPlan = person.identityId && plan.snapshot.identities.get(person.identityId)
  return inPlan?.name ?? identityNameOf(tenant, person)
}

function accountReferent({ plan, tenant }: Preview, ref: AccountRef): Referent {
  const account = plan.accounts.find(tenant.managedKey(ref.source, ref.accountId))
  return { ref, person: account && plan.people.ownerOf(account), accounts: account ? [account] : [] }
}

function identityReferent(preview: Preview, ref: Ref & { kind: 'identity' }): Referent {
  const person = preview.plan.people.all.find((each) => nameOf(preview, each) === ref.name)
  return { ref, person, accounts: person?.accounts ?? [] }
}
