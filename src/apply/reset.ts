import { STATE_KEYS } from '../config/settings/table'
import type { StoredForm } from '../model/forms'
import type { FusionSource, SourceState } from '../plan/snapshot'
import type { Applying } from './applying'
import { deleteForms } from './forms'

/** The command then sends no account, and ISC deletes them all. */
export async function resetSource(
  applying: Applying,
  { id }: FusionSource,
  state: SourceState,
  forms: readonly StoredForm[],
): Promise<void> {
  const { storedNames, resetForms, matchModelPinned } = applying.config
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
