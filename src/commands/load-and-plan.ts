// The half of an aggregation that a dry run shares.
import { randomUUID } from 'node:crypto'
import { loadSnapshot, withIdentities } from '../load/snapshot'
import type { Sources } from '../load/sources'
import type { AccountSchema } from '../model/schema'
import { type Plan, planAggregation } from '../plan/aggregation'
import { identitiesOffered } from '../plan/reviews/rota'
import { drive } from './pacing'
import type { ReadingRun } from './run'

export async function loadAndPlan(
  run: ReadingRun,
  sources: Sources,
  schema: AccountSchema,
  { isOnlyApplied = false } = {},
): Promise<Plan> {
  const { config, log, diagnostics } = run
  diagnostics.endPhase('Setup')

  const snapshot = await loadSnapshot(run, sources, schema)
  diagnostics.endPhase('Fetch')

  const options = {
    now: run.observer.now ?? Date.now(),
    newUuid: randomUUID,
    isOnlyApplied,
    onlyPeople: run.observer.onlyPeople,
    onPhaseEnd: (phase: string) => diagnostics.endPhase(phase),
  }
  const plan = await drive(run, planAggregation(config, snapshot, options))
  diagnostics.expect(plan.notices)
  run.observer.noted?.(plan.notices)
  for (const { level, message } of plan.notices.list()) log[level](message)

  // Forms name their candidates as ISC does, and emails need an address. Either identity may be out of scope.
  const named = plan.requests.flatMap((request) => [...identitiesOffered(request), ...request.toAsk])
  const withNames = await withIdentities(run, snapshot, named)
  diagnostics.endReading(run.reader.traffic)
  return { ...plan, snapshot: withNames }
}
