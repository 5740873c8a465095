// What we keep among the source's settings: batch totals, the match model and one-shot flags.
import { STATE_KEYS } from '../config/settings/table'
import { valueOf } from '../model/attributes'
import type { StoredForm } from '../model/forms'
import { FusionError, messageOf } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import type { FusionSource, SourceState } from '../plan/snapshot'
import type { Applying } from './applying'
import { deleteForms } from './forms'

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

/** The command then sends no account, and ISC deletes them all. */
export async function resetSource(
  applying: Applying,
  { id, deleteThreshold = 100 }: FusionSource,
  state: SourceState,
  forms: readonly StoredForm[],
): Promise<void> {
  const { storedNames, resetForms, matchModelPinned } = applying.config
  if (deleteThreshold < 100 && (await applying.reader.pageOfAccounts(id)).rows.length > 0) {
    throw new FusionError(
      'refused',
      `The source's deleteThreshold is ${deleteThreshold} %, so ISC would keep every account, while the counters started again. ` +
        `Set it to 100 for the reset, or turn ${storedNames.reset} off. Nothing was changed.`,
    )
  }

  // NG 2.2's resetAccounts leaves the forms to resetForms.
  if (storedNames.reset === 'reset' || resetForms) await deleteForms(applying, forms)

  // No other key is written: a stored resetAccounts would make a 2.1 source one of 2.2.
  const flags = { reset: false, [storedNames.reset]: false, ...(resetForms ? { resetForms: false } : {}) }
  const batches = Object.keys(state.admitted).length > 0 ? { [STATE_KEYS.admitted]: {} } : {}
  const model = state.matchModel && !matchModelPinned ? { [STATE_KEYS.matchModel]: false } : {}
  const pending = (['pendingOfRequests', 'pendingOfRun'] as const).filter(
    (list) => Object.keys(state[list]).length > 0,
  )
  await applying.writer.setConnectorAttributes(id, {
    ...flags,
    [STATE_KEYS.counters]: false,
    ...batches,
    ...model,
    ...Object.fromEntries(pending.map((list) => [STATE_KEYS[list], {}])),
  })
  applying.log.warn('The source is reset: no account is sent, and the next run starts from nothing.')
}
