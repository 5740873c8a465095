// What the real run will cost. A dry run has made the same reads, and its plan lists the writes.
import { isDeepStrictEqual } from 'node:util'
import type { Plan } from '../plan/aggregation'
import { isQueued } from '../plan/outcome'
import { counted } from '../values/counts'
import { distinct } from '../values/order'
import type { Reading } from './diagnostics'

export interface Estimate {
  /** Accounts that get a review form. */
  readonly forms: number
  /** Matches that `maxNewReviewsPerRun` holds back. */
  readonly queuedReviews: number
  /** Accounts that a later run matches again, and may raise forms for. */
  readonly deferred: number
  readonly reviewEmails: number
  readonly apiCalls: number
  readonly callsFor: Readonly<Record<'reading' | 'forms' | 'emails' | 'accounts' | 'upkeep', number>>
  readonly seconds: number
}

/** Taking the lock, checking it twice and releasing it; or only the reads, with no lock. */
const LOCK_CALLS = { on: 7, off: 3 }
/** For each source. The first setup of `reverse`, and waiting for a `before` source, take a few more. */
const CALLS_OF_MODE = { reverse: 4, before: 3, delayed: 2 }

export function estimateOf(plan: Plan, reading: Reading): Estimate {
  const { config, requests, outcomes } = plan
  const forms = requests.flatMap((request) => request.forms)
  const asked = forms.flatMap(({ reviewers }) => reviewers)
  const reviewEmails = config.fusionReviewEmail === 'digest' ? distinct(asked).length : asked.length
  // Each batch first looks for the workflow.
  const sending = (reviewEmails > 0 ? 1 + reviewEmails : 0) + (config.fusionReportOnAggregation ? 2 : 0)

  const callsFor = {
    reading: reading.calls,
    forms: plan.formsToDelete.length + forms.filter(({ stored }) => !stored).length + asked.length,
    // The last one's status is read too.
    emails: sending > 0 ? sending + 1 : 0,
    accounts: plan.correlations.length + plan.toUncorrelate.length + plan.toDisable.length,
    upkeep: upkeepCalls(plan),
  }
  const apiCalls = Object.values(callsFor).reduce((sum, calls) => sum + calls)

  return {
    forms: requests.filter(({ pending }) => !pending).length,
    queuedReviews: [...outcomes.values()].filter(isQueued).length,
    deferred: [...outcomes.values()].filter(({ kind }) => kind === 'deferred').length,
    reviewEmails,
    apiCalls,
    callsFor,
    seconds: secondsFor(plan, reading, apiCalls - reading.calls),
  }
}

function upkeepCalls(plan: Plan): number {
  const { config, snapshot, counters, retired, pending, admitted, joins, unlikeAccounts, globalReviewers } =
    plan
  const { state } = snapshot
  const issues =
    Object.keys(counters).length + pending.added.size + pending.settled.size > 0 ||
    [...retired.values()].some((entries) => entries.length > 0)
  const saves = [
    // The claim, and then the values.
    issues,
    issues,
    joins.some(({ moved }) => moved.length > 0) ||
      !isDeepStrictEqual(
        [unlikeAccounts, globalReviewers],
        [{ ...state.unlikeAccounts }, { ...state.globalReviewers }],
      ),
    // What otherwise goes with the lock's release.
    !config.concurrencyCheckEnabled && state.readUpTo === undefined,
    Object.keys(admitted).length > 0 || config.forceAttributeRefresh || config.allowMassRemoval,
  ]
  const ofModes = config.sources.map(
    ({ correlationMode, aggregationMode }) =>
      (correlationMode === 'reverse' ? CALLS_OF_MODE.reverse : 0) +
      (aggregationMode === 'none' ? 0 : CALLS_OF_MODE[aggregationMode]),
  )
  const readsSchemas = config.sources.some(({ correlationMode }) => correlationMode === 'reverse')
  const ofLock = config.concurrencyCheckEnabled ? LOCK_CALLS.on : LOCK_CALLS.off
  return ofModes.reduce(
    (sum, calls) => sum + calls,
    ofLock + saves.filter(Boolean).length + (readsSchemas ? config.sources.length : 0),
  )
}

/** Writes go at the rate limit, unless ISC's replies are too slow to keep that many under way. */
function secondsFor({ config }: Plan, { calls, waitedMs, elapsedMs }: Reading, writes: number): number {
  const replySeconds = waitedMs / Math.max(1, calls) / 1000
  const secondsPerCall = Math.max(1 / config.requestsPerSecond, replySeconds / config.maxConcurrentRequests)

  // A workspace reads with no limit, which a tenant would not allow.
  const reading = Math.max(elapsedMs / 1000, calls / config.requestsPerSecond)
  return Math.ceil(reading + writes * secondsPerCall)
}

/** Such as "12 review forms, 1 review email and about 60 API calls, in about 8 seconds". */
export function describeEstimate({ forms, deferred, reviewEmails, apiCalls, seconds }: Estimate): string {
  const time = seconds < 120 ? counted(seconds, 'second') : counted(Math.round(seconds / 60), 'minute')
  // A first load raises few forms in its first run, which must not pass for the whole.
  const later =
    deferred > 0 ? `. Later runs may raise forms for ${counted(deferred, 'deferred account')}` : ''
  return `${counted(forms, 'review form')}, ${counted(reviewEmails, 'review email')} and about ${counted(apiCalls, 'API call')}, in about ${time}${later}`
}
