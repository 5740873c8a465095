// What we keep among the source's settings: batch totals, the match model and one-shot flags.
import { STATE_KEYS } from '../config/settings/table'
import { valueOf } from '../model/attributes'
import { messageOf } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import type { Applying } from './applying'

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
    ...(config.confirmAccountChanges ? { confirmAccountChanges: false } : {}),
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
