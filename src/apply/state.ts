// What we keep among the source's settings: counters, batch totals, the match model and one-shot flags.
import { isDeepStrictEqual } from 'node:util'
import { STATE_KEYS } from '../config/settings/table'
import type { WireSource } from '../isc/wire'
import { type Attributes, isRecord, valueOf } from '../model/attributes'
import { FusionError, messageOf } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import type { Applying } from './applying'

export interface MovedCounters {
  /** What the numbers were issued from. */
  readonly before: Attributes
  readonly moved: Plan['counters']
}

/** Must succeed before an account is sent, or a number could be given out twice. `fresh` was read just now. */
export async function saveCounters(
  { writer }: Applying,
  fresh: WireSource,
  { before, moved }: MovedCounters,
): Promise<void> {
  const names = Object.keys(moved)
  if (names.length === 0) return

  const stored = fresh.connectorAttributes?.[STATE_KEYS.counters]
  const current = isRecord(stored) ? stored : {}
  const contested = names.find((name) => !isDeepStrictEqual(valueOf(current, name), valueOf(before, name)))
  if (contested) {
    throw new FusionError(
      'refused',
      `Another command moved the counter of "${contested}" while this one ran. Nothing was sent: run it again.`,
    )
  }
  await writer.setConnectorAttributes(fresh.id, { [STATE_KEYS.counters]: { ...current, ...moved } })
}

/** After the accounts are sent. Failing now would only make ISC discard them, so a failure logs. */
export async function saveProgress(
  { writer, config, log }: Applying,
  { snapshot, admitted, learning }: Plan,
): Promise<void> {
  const stored = snapshot.state.admitted
  const hasAdmittedMore = Object.entries(admitted).some(([name, count]) => valueOf(stored, name) !== count)
  const changes = {
    ...(hasAdmittedMore ? { [STATE_KEYS.admitted]: { ...stored, ...admitted } } : {}),
    ...(learning.isNew ? { [STATE_KEYS.matchModel]: learning.inUse } : {}),
    ...(config.forceAttributeRefresh ? { forceAttributeRefresh: false } : {}),
    ...(config.allowMassRemoval ? { allowMassRemoval: false } : {}),
    ...(config.resetForms ? { resetForms: false } : {}),
    ...(config.versionFoundBy ? { ngVersion: config.ngVersion } : {}),
  }
  if (Object.keys(changes).length === 0) return

  if (config.versionFoundBy)
    log.info(
      `The source holds ${config.versionFoundBy}, so it ran NG 2.2. Storing ngVersion ${config.ngVersion}.`,
    )
  await writer.setConnectorAttributes(snapshot.fusionSource.id, changes).catch((error: unknown) => {
    log.error(
      `${Object.keys(changes).join(' and ')} could not be saved, and will stand for the next run too. ${messageOf(error)}`,
    )
  })
}
