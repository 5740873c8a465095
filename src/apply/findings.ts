// What a run finds out that the next must know, and that no account can hold.
import { isDeepStrictEqual } from 'node:util'
import { STATE_KEYS } from '../config/settings/table'
import type { Attributes } from '../model/attributes'
import type { Plan } from '../plan/aggregation'
import { CHANGING } from '../plan/refresh/compared-values'
import { MINUTE_MS } from '../values/dates'
import type { Applying } from './applying'

/** ISC's clocks differ from each other, and from ours. */
const CLOCK_MARGIN_MS = 5 * MINUTE_MS

/**
 * Must succeed before any account is sent. Leaving a folded account out frees its name, and storing a person
 * hides that an account of theirs has changed. Names on no card are forgotten.
 */
export async function saveFindings(
  { writer }: Applying,
  { snapshot, keptTogether, unlikeAccounts, globalReviewers, comparedRecipe }: Plan,
): Promise<void> {
  const { state } = snapshot
  const changes = {
    ...ifChanged(STATE_KEYS.joined, state.joined, Object.fromEntries(keptTogether.pinned)),
    ...ifChanged(STATE_KEYS.unlikeAccounts, state.unlikeAccounts, unlikeAccounts),
    ...ifChanged(STATE_KEYS.globalReviewers, state.globalReviewers, globalReviewers),
    ...(comparedRecipe === CHANGING &&
      state.comparedRecipe !== CHANGING && { [STATE_KEYS.comparedRecipe]: CHANGING }),
  }
  if (Object.keys(changes).length > 0) await writer.setConnectorAttributes(snapshot.fusionSource.id, changes)
}

/** What the next run compares the sources with. If it is lost, that run goes by an earlier one's. */
export function marksForNextRun(plan: Plan, startedAt: number): Attributes {
  const { snapshot, profiles, readUpTo, lateChanges, comparedRecipe, pending, takenOverAt } = plan
  // ISC may discard this run's output, so a missed change counts as read only once a later run has seen it stored.
  const next = lateChanges.wasAnyMissed ? readUpTo : Math.max(readUpTo, startedAt - CLOCK_MARGIN_MS)
  const isWorthSaving = snapshot.state.readUpTo === undefined || lateChanges.earliest <= next

  return {
    ...ifChanged(STATE_KEYS.profiles, snapshot.state.profiles, profiles),
    ...(comparedRecipe !== snapshot.state.comparedRecipe && { [STATE_KEYS.comparedRecipe]: comparedRecipe }),
    ...(takenOverAt !== snapshot.state.takenOverAt && {
      [STATE_KEYS.takenOverAt]: takenOverAt !== undefined && new Date(takenOverAt).toISOString(),
    }),
    // Only the holder of the lock writes this key, so emptying it takes no claim.
    ...(pending.added.size === 0 && ifChanged(STATE_KEYS.pendingOfRun, snapshot.state.pendingOfRun, {})),
    ...(isWorthSaving && { [STATE_KEYS.readUpTo]: new Date(next).toISOString() }),
  }
}

function ifChanged(key: string, stored: Attributes, value: Attributes): Attributes {
  return isDeepStrictEqual({ ...stored }, value) ? {} : { [key]: value }
}
