// Issues unique values outside an aggregation, and so without its lock.
import { withClaim } from '../apply/claim'
import { changesOfIssuing, conflictOf, hasChangesOfIssuing } from '../apply/issued-values'
import { withTakenValues } from '../load/one-person'
import { stateOf } from '../load/sources'
import { hasValue, valueOf } from '../model/attributes'
import type { Steps } from '../model/steps'
import { type IssuingPlan, type PersonPlan, planValues } from '../plan/one-person'
import type { PlanOptions } from '../plan/planning'
import type { Snapshot, SourceState } from '../plan/snapshot'
import { withEarlierPending } from '../plan/unique/pending-values'
import { isRenewable } from '../plan/unique/unique-values'
import { type LoadedAccount, planWith, rebuild } from './one-account'
import type { WritingRun } from './run'

/** The command that is last in line, by source. It passes nothing on but the turn. */
const lastInLine = new Map<string, Promise<unknown>>()

/** Fills the account's blank unique values. With `renews`, it makes the others again too. */
export async function withUniqueValues(
  run: WritingRun,
  loaded: LoadedAccount,
  { renews }: { renews: boolean },
): Promise<PersonPlan> {
  const { stored, snapshot } = loaded
  const isAnyDue = run.config.uniqueAttributeDefinitions.some(
    ({ name }) =>
      (renews && isRenewable(snapshot.schema, name)) || !hasValue(valueOf(stored.attributes, name)),
  )
  if (!isAnyDue) return rebuild(run, loaded, { forcesRefresh: true })

  return issueAndSave(run, await withTakenValues(run, snapshot), (current, options) =>
    planValues(run.config, current, { ...options, key: stored.key, renews }),
  )
}

/** Gives the plan once all is saved that keeps its values from the next command. */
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
      planWith(run, (options) =>
        steps({ ...snapshot, state: withEarlierPending(snapshot.state, state) }, options),
      )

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
