// The commands about one account.
import { aggregateNow } from '../apply/source-aggregations'
import { identitiesNamed, identitiesWithAlias } from '../load/identities'
import { loadForIdentity } from '../load/one-person'
import { type Identity, storedReferences } from '../model/accounts'
import type { Attributes } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { splitKey } from '../model/ids'
import { grants } from '../plan/actions'
import { withStoredReverseValues } from '../plan/fusion-account'
import { planRequest } from '../plan/one-person'
import { readChanges, readIdentityName, readRequestedActions } from './account-input'
import { issueAndSave, withUniqueValues } from './issue-values'
import { accountOf, findAccount, loadAccount, loadSetup, rebuild } from './one-account'
import { performActions } from './perform-actions'
import type { ReadingRun, WritingRun } from './run'

/** ISC sends this when an identity that has no Fusion account is granted an action. */
export async function createAccount(run: WritingRun, input: Attributes): Promise<void> {
  const changes = readRequestedActions(input)
  const setup = await loadSetup(run, input)
  const identity = await theIdentityNamed(run, readIdentityName(input, setup.schema.displayAttribute))

  const plan = await issueAndSave(run, await loadForIdentity(run, setup, identity), (snapshot, options) =>
    planRequest(run.config, snapshot, { ...options, identity }),
  )
  await run.send(await performActions(run, plan, changes))
}

async function theIdentityNamed(run: WritingRun, name: string): Promise<Identity> {
  const searched = await identitiesNamed(run, [name])
  const namesakes = searched.length > 0 ? searched : await identitiesWithAlias(run, name)
  const [identity] = namesakes

  if (!identity) {
    throw new FusionError('bad-input', 'No identity has that name.')
  }
  if (namesakes.length > 1) {
    const ids = namesakes.map(({ id }) => id).join(', ')
    throw new FusionError(
      'refused',
      `${namesakes.length} identities have that name (${ids}), so the account could go to the wrong one. Give each a name of its own.`,
    )
  }
  return identity
}

export async function readAccount(run: ReadingRun, input: Attributes): Promise<void> {
  const plan = await rebuild(run, await loadAccount(run, input), { forcesRefresh: true })
  await run.send(accountOf(plan))
}

/** Under `cascadeAggregationEnabled`. The wait can take minutes, so the account is then looked up afresh. */
export async function cascadeAndReadAccount(run: WritingRun, input: Attributes): Promise<void> {
  const { setup, stored } = await findAccount(run, input)
  const sourceIds = new Set(storedReferences(stored).map((reference) => splitKey(reference)?.sourceId))

  await aggregateNow(run, { ...setup, sources: setup.sources.filter(({ id }) => sourceIds.has(id)) })
  await readAccount(run, input)
}

export async function updateAccount(run: WritingRun, input: Attributes): Promise<void> {
  const changes = readChanges(input)
  const loaded = await loadAccount(run, input)
  const plan = await (grants(changes, 'reset')
    ? withUniqueValues(run, loaded, { renews: true })
    : rebuild(run, loaded, { forcesRefresh: false }))
  const account = await performActions(run, plan, changes)
  await run.send(withStoredReverseValues(plan, plan.person, account))
}

export async function enableAccount(run: WritingRun, input: Attributes): Promise<void> {
  const plan = await withUniqueValues(run, await loadAccount(run, input), {
    renews: run.config.renewOnEnable,
  })
  await run.send({ ...accountOf(plan), disabled: false })
}

/** ISC stores the flag from the reply, so nothing is written. */
export async function disableAccount(run: ReadingRun, input: Attributes): Promise<void> {
  const plan = await rebuild(run, await loadAccount(run, input), { forcesRefresh: true })
  await run.send({ ...accountOf(plan), disabled: true })
}
