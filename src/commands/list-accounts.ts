import { changeAccounts } from '../apply/accounts'
import { withClaim } from '../apply/claim'
import { emailReviewers } from '../apply/emails'
import { marksForNextRun, saveFindings } from '../apply/findings'
import { deleteForms, keepNoMatches, raiseReviews } from '../apply/forms'
import { changesOfIssuing, hasChangesOfIssuing } from '../apply/issued-values'
import { type Lock, withLock } from '../apply/lock'
import { setUpReverseCorrelation } from '../apply/reverse-correlation'
import { aggregateBefore, scheduleDelayed } from '../apply/source-aggregations'
import { resetSource, saveProgress } from '../apply/state'
import { STATE_KEYS } from '../config/settings/table'
import type { WireSource } from '../isc/wire'
import { loadForms } from '../load/forms'
import { fusionSchema, loadWireSchema } from '../load/schemas'
import { type Sources, resolveSources, stateOf } from '../load/sources'
import { type Attributes, isTrue } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import { accountRenderer } from '../plan/fusion-account'
import { standingAfter } from '../plan/standing'
import { describeChangeCounts } from '../report/change-summary'
import { counted } from '../values/counts'
import { reportTo } from './email-report'
import { loadAndPlan } from './load-and-plan'
import { sendEach } from './pacing'
import type { WritingRun } from './run'

export async function listAccounts(run: WritingRun, input: Attributes): Promise<void> {
  const listed = await resolveSources(run.reader, run.config)

  await withLock(run, listed.fusionSource.id, async (lock) => {
    // The config that we were started with may be older than the last reset.
    if (run.config.reset && isTrue(lock.source.connectorAttributes?.[run.config.storedNames.reset])) {
      await resetSource(run, listed.fusionSource, stateOf(lock.source), await loadForms(run, listed))
      return {}
    }
    return aggregate(run, input, listed, lock)
  })
}

/** Gives what is to be saved with the lock's release. */
async function aggregate(
  run: WritingRun,
  input: Attributes,
  listed: Sources,
  lock: Lock,
): Promise<Attributes> {
  // The setup may add to the schema, so that the one which came with the command is out of date.
  const usesReverse = await setUpReverseCorrelation(run, listed, (each) => loadWireSchema(run.reader, each))
  const schema = await fusionSchema(run.reader, listed.fusionSource, usesReverse ? undefined : input.schema)

  // That wait can take minutes, in which another command may move a counter.
  const mayHaveWaited = await aggregateBefore(run, listed)
  const sources = { ...listed, state: stateOf(mayHaveWaited ? await lock.reread() : lock.source) }

  const plan = await loadAndPlan(run, sources, schema, { isOnlyApplied: !run.observer.looksIntoPlan })
  if (plan.refusals.size > 0) throw new FusionError('refused', [...plan.refusals].join('\n'))

  await saveIssuing(run, plan, lock)
  await saveFindings(run, plan)
  await deleteForms(run, plan.formsToDelete)
  await keepNoMatches(run, plan)
  const instances = await raiseReviews(run, plan)
  const correlated = await changeAccounts(run, plan)

  // The writes can take long. A run that took the lock meanwhile may have stored newer accounts than ours.
  await lock.reread()
  const standing = standingAfter(plan, { instances, correlated })
  run.observer.planned?.(plan, standing)
  await sendEach(run, plan.listed, accountRenderer(plan, standing))
  run.diagnostics.endPhase('Output')

  await saveProgress(run, plan)
  await scheduleDelayed(run, sources)
  const hasReminded = await emailReviewers(run, plan, plan.reminders, { isReminder: true })
  if (run.config.fusionReportOnAggregation) await reportTo(run, plan, 'aggregation', plan.snapshot.owners)
  run.log.info(
    `Sent ${counted(plan.listed.length, 'account')}. Open reviews: ${plan.requests.length}. ${describeChangeCounts(plan)}`,
  )
  return {
    ...marksForNextRun(plan, run.diagnostics.startedAt),
    ...(hasReminded && { [STATE_KEYS.remindedUpTo]: new Date(plan.now).toISOString() }),
  }
}

/** Reads the lock back in either case. */
async function saveIssuing(run: WritingRun, plan: Plan, lock: Lock): Promise<void> {
  const changesTo = (source: WireSource) => changesOfIssuing(plan, stateOf(source))
  const claimant = {
    sourceId: lock.source.id,
    reread: () => lock.reread(),
    holdsLock: run.config.concurrencyCheckEnabled,
  }

  if (hasChangesOfIssuing(plan)) await withClaim(run, claimant, changesTo)
  else changesTo(await lock.reread())
}
