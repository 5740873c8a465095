import { isDeepStrictEqual } from 'node:util'
import { STATE_KEYS } from '../config/settings/table'
import type { Plan } from '../plan/aggregation'
import type { Applying } from './applying'

/** Must succeed before a folded account is left out, which frees its name. Names on no card are forgotten. */
export async function saveJoinedIdentities(
  { writer }: Applying,
  { snapshot, keptTogether }: Plan,
): Promise<void> {
  const joined = Object.fromEntries(keptTogether.pinned)
  if (isDeepStrictEqual(joined, { ...snapshot.state.joined })) return

  await writer.setConnectorAttributes(snapshot.fusionSource.id, { [STATE_KEYS.joined]: joined })
}
