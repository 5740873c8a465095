import type { Config } from '../config/config'
import { resolveSources } from '../load/sources'
import { type Attributes, textOf } from '../model/attributes'
import { ACTIONS, type Entitlement, STATUSES, reviewerEntitlement } from '../model/entitlements'
import { FusionError } from '../model/fusion-error'
import type { ReadingRun } from './run'

export async function listEntitlements(run: ReadingRun, { type }: Attributes): Promise<void> {
  for (const { id, name, description } of await entitlementsOf(run, type)) {
    await run.send({ type, identity: id, uuid: name, attributes: { id, name, description } })
  }
}

async function entitlementsOf(
  { reader, config }: ReadingRun,
  type: unknown,
): Promise<readonly Entitlement[]> {
  if (type === 'status') return statusesUnder(config)
  if (type !== 'action')
    throw new FusionError('bad-input', `"${textOf(type)}" is no entitlement type. Use status or action.`)

  const { sources } = await resolveSources(reader, config)
  return [...ACTIONS, ...sources.map(reviewerEntitlement)]
}

/** A source lists only the statuses that its accounts can have. */
function statusesUnder({ ngVersion, keepLastMatchValues }: Config): Entitlement[] {
  return STATUSES.filter(
    ({ id }) => (id !== 'new' || ngVersion === '2.2') && (id !== 'leaver' || keepLastMatchValues),
  )
}
