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
  await deleteForms(applying, forms)

  const batches = Object.keys(state.admitted).length > 0 ? { [STATE_KEYS.admitted]: {} } : {}
  await applying.writer.setConnectorAttributes(id, { reset: false, [STATE_KEYS.counters]: false, ...batches })
  applying.log.warn('The source is reset: no account is sent, and the next run starts from nothing.')
}
