import { identitiesNamed } from '../load/identities'
import { loadForIdentity } from '../load/one-person'
import type { Identity } from '../model/accounts'
import type { Attributes } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { planRequest } from '../plan/one-person'
import { readIdentityName, readRequestedActions } from './account-input'
import { issueAndSave } from './issue-values'
import { loadSetup } from './one-account'
import { performActions } from './perform-actions'
import type { WritingRun } from './run'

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
  const namesakes = await identitiesNamed(run, [name])
  const [identity] = namesakes

  if (!identity) {
    throw new FusionError(
      'bad-input',
      'No identity has that name. If it is new, try again once a search in ISC finds it.',
    )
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
