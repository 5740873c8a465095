import type { ManagedKey } from '../../model/ids'
import type { Plan } from '../../plan/aggregation'
import { leaversIn } from '../../plan/leavers'
import { heldLinks } from '../../plan/intake/held-links'
import { cardOf } from '../../plan/planning'
import { readAnswer } from '../../review/answer'
import { type Diagnostics, formatDuration, formatMemory } from '../diagnostics'
import { estimateOf } from '../estimate'
import { joinResult } from '../join-result'
import { type Verdict, statusOf, verdictOf } from './matching-status'
import { CATEGORIES, type DryRunOptions } from './options'
import type { RowSubject } from './rows'
import { valuesSummary } from './values-status'

export interface Ending {
  readonly diagnostics: Diagnostics
  readonly now: number
  readonly usedBytes: number
}

export function dryRunSummary(
  plan: Plan,
  options: DryRunOptions,
  rows: readonly RowSubject[],
  ending: Ending,
) {
  return {
    type: 'custom:dryrun:summary',
    command: 'custom:dryrun',
    generatedAt: new Date(ending.now).toISOString(),
    options,
    emitted: emitted(plan, options, rows),
    ...runSummary(plan, ending),
  }
}

/** The part that says nothing of rows. */
export function runSummary(plan: Plan, ending: Ending) {
  const { warnings, errors, phases, startedAt } = ending.diagnostics
  const totalProcessingTime = formatDuration(ending.now - startedAt)
  const samples = { warningSamples: warnings.samples, errorSamples: errors.samples }

  return {
    totals: totals(plan),
    changes: { ...plan.changeCounts.byKind, values: plan.changeCounts.values },
    estimate: estimateOf(plan, ending.diagnostics.reading),
    ...(plan.config.fusionAutoMergeScore === undefined ? {} : { heldMerges: heldLinks(plan) }),
    ...valuesSummary(plan),
    joins: plan.joins.map(joinResult),
    removals: plan.removals.filter(({ lost }) => lost > 0),
    leavers: leaversIn(plan).length,
    diagnostics: {
      warnings: warnings.count,
      errors: errors.count,
      kinds: ending.diagnostics.kinds,
      ...samples,
    },
    stats: {
      ...found(plan),
      aggregationWarnings: warnings.count,
      aggregationErrors: errors.count,
      ...samples,
      usedMemory: formatMemory(ending.usedBytes),
      totalProcessingTime,
      phaseTiming: phases.map(({ phase, elapsedMs }) => ({ phase, elapsed: formatDuration(elapsedMs) })),
    },
    totalProcessingTime,
  }
}

function emitted(plan: Plan, options: DryRunOptions, rows: readonly RowSubject[]) {
  const byOption = Object.entries(CATEGORIES).map(([category, option]): [string, number] => [
    option,
    rows.filter(({ categories }) => categories.some((each) => each === category)).length,
  ])
  return {
    totalRows: rows.length,
    ...Object.fromEntries(byOption),
    // Scripts rely on this being the number of stored accounts, not of rows.
    includeExisting: options.includeExisting ? plan.snapshot.stored.length : 0,
    reviewErrors: rows.filter(({ accounts }) => statusOf(plan, accounts) === 'review-error').length,
  }
}

export function totals({ snapshot, listed, outcomes }: Plan) {
  const verdicts = [...outcomes.values()].flatMap((outcome) => verdictOf(outcome) ?? [])
  const count = (...wanted: Verdict[]) => verdicts.filter((verdict) => wanted.includes(verdict)).length
  const instances = snapshot.forms.flatMap((form) => form.instances)

  return {
    fusionAccountsTotal: listed.length,
    fusionAccountsExisting: snapshot.stored.length,
    matchAttempts: verdicts.length,
    matches: count('matched', 'review-error'),
    deferredMatches: count('deferred'),
    nonMatches: count('non-matched'),
    existingFusionForms: instances.length,
    existingFusionDecisions: instances.filter((instance) => readAnswer(instance).kind === 'decided').length,
  }
}

export function found(plan: Plan) {
  const isPending = (key: ManagedKey) => Boolean(plan.reviews.get(key)?.open.length)
  const types = plan.accounts.all
    .filter(({ key }) => !isPending(key))
    .map((account) => cardOf(plan, account).sourceType)
  const count = (wanted: string) => types.filter((type) => type === wanted).length

  return {
    identitiesFound: plan.snapshot.inScope.length,
    managedAccountsFound: types.length,
    managedAccountsFoundAuthoritative: count('authoritative'),
    managedAccountsFoundRecord: count('record'),
    managedAccountsFoundOrphan: count('orphan'),
    fusionAccountsFound: plan.snapshot.stored.length,
    totalFusionAccounts: plan.listed.length,
  }
}
