// The next pass, made on a copy of the state, and what a REF means in it.
import type { ManagedAccount } from '../model/accounts'
import { type AccountResult, accountRefText } from '../model/results'
import type { Plan } from '../plan/aggregation'
import type { Person } from '../plan/person'
import type { Tenant } from '../sandbox/tenant'
import type { State } from '../store/state'
import { type AccountRef, type Ref, resolveRef } from '../workspace/ref'
import type { Workspace } from '../workspace/workspace'
import type { Watcher } from './audience'
import { runPasses } from './passes'
import { standingRest } from './rest'
import { identityNameOf } from './results'
import { Stage } from './stage'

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

/**
 * The same, for a caller who asks only about people, and about the accounts that `typedRefs` name. If the workspace is
 * at rest and each of those has a person, no other account needs to be matched. A slip in an account's REF shows at once.
 * `settings` may add a definition that nothing reads.
 */
export async function previewAbout(
  typedRefs: readonly string[],
  opened: { workspace: Workspace; state: State },
  watcher: Watcher,
  settings = opened.workspace.settings,
): Promise<Preview> {
  const { workspace, state } = opened
  const { tenant, results } = state
  const hasPerson = (typed: string) => {
    const ref = typed.startsWith('@') ? undefined : resolveRef(typed, opened)
    return (
      ref?.kind !== 'account' || Boolean(results.get(tenant.managedKey(ref.source, ref.accountId))?.personId)
    )
  }
  const rest = typedRefs.map(hasPerson).every(Boolean) ? standingRest(workspace, state) : undefined
  if (!rest || rest.hasWaitingValues) return previewOf({ ...workspace, settings }, state, watcher)

  const stage = await Stage.open({ ...workspace, settings }, tenant, watcher)
  try {
    const plans: Plan[] = []
    await stage.command('custom:dryrun', { onlyPeople: true, planned: (plan) => plans.push(plan) })
    return { plan: plans[0] as Plan, tenant, last: results, next: results }
  } finally {
    await stage.close()
  }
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
