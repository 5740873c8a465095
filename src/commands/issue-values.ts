// Issues unique values outside an aggregation, and so without its lock.
import { saveRetiredValues } from '../apply/retired-values'
import { saveCounters } from '../apply/state'
import { stateOf } from '../load/sources'
import type { Steps } from '../model/steps'
import type { IssuingPlan } from '../plan/one-person'
import type { PlanOptions } from '../plan/planning'
import type { Snapshot } from '../plan/snapshot'
import { planWith } from './one-account'
import type { WritingRun } from './run'

/** The command that is last in line, by source. It passes nothing on but the turn. */
const lastInLine = new Map<string, Promise<unknown>>()

/** Gives the plan once its counters and retired values are saved. */
export async function issueAndSave(
  run: WritingRun,
  snapshot: Snapshot,
  steps: (snapshot: Snapshot, options: PlanOptions) => Steps<IssuingPlan>,
): Promise<IssuingPlan> {
  const { id } = snapshot.fusionSource

  // Read now, they do not hold up the commands that are next in line.
  for (const { source } of run.config.uniqueAttributeDefinitions.flatMap(({ checked }) => checked))
    await snapshot.directories.get(source)?.load(run.progress)

  return inTurn(`${run.config.baseurl} ${id}`, async () => {
    // Loading takes long, and other commands move the counters meanwhile.
    const state = stateOf(await run.reader.source(id))
    const plan = await planWith(run, (options) => steps({ ...snapshot, state }, options))

    const fresh = await run.reader.source(id)
    await saveCounters(run, fresh, { before: state.counters, moved: plan.counters })
    await saveRetiredValues(run, fresh, plan)
    return plan
  })
}

/** A role brings many requests at once, and ISC has no compare-and-set to stop two from drawing one number. */
async function inTurn<Result>(source: string, work: () => Promise<Result>): Promise<Result> {
  const turn = (lastInLine.get(source) ?? Promise.resolve()).then(work, work)
  lastInLine.set(source, turn)
  try {
    return await turn
  } finally {
    if (lastInLine.get(source) === turn) lastInLine.delete(source)
  }
}
