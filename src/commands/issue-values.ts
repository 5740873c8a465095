// Issues unique values outside an aggregation, and so without its lock.
import { withClaim } from '../apply/claim'
import { changesOfIssuing, conflictOf, hasChangesOfIssuing } from '../apply/issued-values'
import { stateOf } from '../load/sources'
import type { Steps } from '../model/steps'
import type { IssuingPlan } from '../plan/one-person'
import type { PlanOptions } from '../plan/planning'
import type { Snapshot, SourceState } from '../plan/snapshot'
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
    const reread = () => run.reader.source(id)
    const planFrom = (state: SourceState) =>
      planWith(run, (options) => steps({ ...snapshot, state }, options))

    // Loading takes long, and other commands move the counters meanwhile.
    let plan = await planFrom(stateOf(await reread()))
    if (!hasChangesOfIssuing(plan) && !conflictOf(plan, stateOf(await reread()))) return plan

    await withClaim(run, { sourceId: id, reread }, async (source) => {
      const state = stateOf(source)
      if (conflictOf(plan, state)) plan = await planFrom(state)
      return changesOfIssuing(plan, state)
    })
    return plan
  })
}

/** A role brings many requests at once, which would otherwise all contend for the claim. */
async function inTurn<Result>(source: string, work: () => Promise<Result>): Promise<Result> {
  const turn = (lastInLine.get(source) ?? Promise.resolve()).then(work, work)
  lastInLine.set(source, turn)
  try {
    return await turn
  } finally {
    if (lastInLine.get(source) === turn) lastInLine.delete(source)
  }
}
