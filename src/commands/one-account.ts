// The steps that the commands about one account share.
import { randomUUID } from 'node:crypto'
import { storedAccountWithKey } from '../load/chosen-accounts'
import { type Setup, loadForAccount } from '../load/one-person'
import { fusionSchema } from '../load/schemas'
import { resolveSources } from '../load/sources'
import type { StoredAccount } from '../model/accounts'
import type { Attributes } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { ManagedKey } from '../model/ids'
import type { Steps } from '../model/steps'
import { type WireAccount, accountRenderer } from '../plan/fusion-account'
import { type PersonPlan, planRebuild } from '../plan/one-person'
import type { PlanOptions } from '../plan/planning'
import type { Snapshot } from '../plan/snapshot'
import { standingAmid } from '../plan/standing'
import { readAccountKey } from './account-input'
import { drive } from './pacing'
import type { ReadingRun } from './run'

export interface LoadedAccount {
  readonly stored: StoredAccount
  readonly snapshot: Snapshot
}

export async function loadSetup({ reader, config }: ReadingRun, input: Attributes): Promise<Setup> {
  const sources = await resolveSources(reader, config)
  return { ...sources, schema: await fusionSchema(reader, sources.fusionSource, input.schema) }
}

export async function loadAccount(run: ReadingRun, input: Attributes): Promise<LoadedAccount> {
  const { setup, stored } = await findAccount(run, input)
  return { stored, snapshot: await loadForAccount(run, setup, stored) }
}

export async function findAccount(
  run: ReadingRun,
  input: Attributes,
): Promise<{ setup: Setup; stored: StoredAccount }> {
  const key = readAccountKey(input)
  const setup = await loadSetup(run, input)

  // ISC answers this error by creating the account, so only a lookup that succeeded may raise it.
  const stored = await storedAccountWithKey(run, setup.fusionSource, key)
  if (!stored) {
    throw new FusionError(
      'not-found',
      `Source "${setup.fusionSource.name}" has no account with that id. It may have been deleted.`,
    )
  }
  return { setup, stored }
}

export function rebuild(
  run: ReadingRun,
  { stored: { key }, snapshot }: LoadedAccount,
  { forcesRefresh }: { forcesRefresh: boolean },
): Promise<PersonPlan> {
  return planWith(run, (options) => planRebuild(run.config, snapshot, { ...options, key, forcesRefresh }))
}

export async function planWith<Result extends PersonPlan>(
  run: ReadingRun,
  steps: (options: PlanOptions) => Steps<Result>,
): Promise<Result> {
  const plan = await drive(run, steps({ now: Date.now(), newUuid: randomUUID }))
  for (const { level, message } of plan.notices.list()) run.log[level](message)
  return plan
}

/** `correlated` are the accounts that this command has correlated. */
export function accountOf(plan: PersonPlan, correlated: ReadonlySet<ManagedKey> = new Set()): WireAccount {
  return accountRenderer(plan, standingAmid(plan.reviews, correlated))(plan.person)
}
