// The aggregation modes `before` and `delayed`. Neither fails a run: ISC's accounts are then merely older.
import { setTimeout as sleep } from 'node:timers/promises'
import type { SourceConfig } from '../config/compile'
import type { Config } from '../config/config'
import type { WireWorkflow } from '../isc/wire'
import { delayedAggregationWorkflow } from '../isc/workflow-definitions'
import type { ManagedSource } from '../model/accounts'
import type { FusionSource } from '../plan/snapshot'
import { counted } from '../values/counts'
import { MINUTE_MS } from '../values/dates'
import { type Applying, orWarn, tryEach } from './applying'

export interface OurSources {
  readonly fusionSource: FusionSource
  readonly sources: readonly ManagedSource[]
}

export type SourceWithCard = SourceConfig & { readonly id: string }

const POLL_MS = 30_000
const PASSED = ['SUCCESS', 'WARNING']

export function withCards(config: Config, { sources }: OurSources): SourceWithCard[] {
  return sources.map(({ id, rank }) => ({ ...(config.sources[rank] as SourceConfig), id }))
}

function inMode(config: Config, ours: OurSources, mode: 'before' | 'delayed'): SourceWithCard[] {
  return withCards(config, ours).filter(({ aggregationMode }) => aggregationMode === mode)
}

/** False if no source is `before`. */
export async function aggregateBefore(applying: Applying, ours: OurSources): Promise<boolean> {
  const sources = inMode(applying.config, ours, 'before')
  const { aggregations } = applying.writer
  let fusionPassed: Promise<number> | undefined

  await aggregateEach(applying, sources, async (source) => {
    fusionPassed ??= aggregations.lastPassed(ours.fusionSource.name)
    const [fusion, managed] = await Promise.all([fusionPassed, aggregations.lastPassed(source.name)])
    // With no event to go by, it may be stale.
    return fusion > managed || fusion === 0
  })
  return sources.length > 0
}

/** Whatever their modes are, and however fresh they may be. */
export function aggregateNow(applying: Applying, ours: OurSources): Promise<void> {
  return aggregateEach(applying, withCards(applying.config, ours), () => true)
}

async function aggregateEach(
  applying: Applying,
  sources: readonly SourceWithCard[],
  isStale: (source: SourceWithCard) => boolean | Promise<boolean>,
): Promise<void> {
  const { writer, log, progress } = applying
  const task = 'Aggregating sources'
  let done = 0

  async function aggregateIfStale(source: SourceWithCard): Promise<void> {
    if (!(await isStale(source))) return

    log.info(`Aggregating source "${source.name}" first.`)
    progress({ task, done, total: sources.length })
    const taskId = await writer.aggregations.start(source.id, { isOptimized: source.optimizedAggregation })
    await awaitTask(applying, taskId, source.aggregationTimeout)
  }

  await Promise.all(
    sources.map(async (source) => {
      const failure = `Source "${source.name}" was not aggregated first, so the run uses the accounts that ISC has.`
      await orWarn(applying, failure, () => aggregateIfStale(source))
      progress({ task, done: ++done, total: sources.length })
    }),
  )
}

async function awaitTask({ writer, signal }: Applying, id: string, minutes: number): Promise<void> {
  const deadline = Date.now() + minutes * MINUTE_MS

  for (;;) {
    const { completed, completionStatus } = await writer.aggregations.task(id)
    if (completionStatus && !PASSED.includes(completionStatus))
      throw new Error(`Its aggregation ended with ${completionStatus}: see that source's history in ISC.`)
    if (completed) return

    const leftMs = deadline - Date.now()
    if (leftMs <= 0) throw new Error(`It still runs after aggregationTimeout, ${counted(minutes, 'minute')}.`)
    await sleep(Math.min(POLL_MS, leftMs), undefined, { signal })
  }
}

/** Nothing, and no call, if no source is `delayed`. */
export async function prepareDelayedWorkflow(
  { writer, config }: Applying,
  ours: OurSources,
): Promise<WireWorkflow | undefined> {
  if (inMode(config, ours, 'delayed').length === 0) return undefined
  return writer.workflows.prepare(delayedAggregationWorkflow(config, ours.fusionSource))
}

export async function scheduleDelayed(applying: Applying, ours: OurSources): Promise<void> {
  await orWarn(applying, 'No delayed aggregation was scheduled.', async () => {
    const workflow = await prepareDelayedWorkflow(applying, ours)
    if (!workflow) return

    await tryEach(applying, inMode(applying.config, ours, 'delayed'), {
      task: 'Scheduling aggregations',
      write: (source) => schedule(applying, workflow, source),
      onFailure: ({ name }) => `The delayed aggregation of source "${name}" was not scheduled.`,
    })
  })
}

async function schedule(
  { writer, log }: Applying,
  workflow: WireWorkflow,
  source: SourceWithCard,
): Promise<void> {
  const minutes = Math.max(1, Math.ceil(source.aggregationDelay))
  const dueAt = Date.now() + minutes * MINUTE_MS
  const token = await writer.workflows.tokenFor(dueAt)

  if (token.expiresAt < dueAt) {
    const lifetime = counted(Math.floor((token.expiresAt - Date.now()) / MINUTE_MS), 'minute')
    log.warn(
      `Source "${source.name}" has an aggregationDelay of ${minutes}, but the access token lasts only ${lifetime}, ` +
        'so ISC will refuse that aggregation. Shorten the delay.',
    )
  }
  await writer.workflows.run(workflow, {
    delayMinutes: `${minutes}m`,
    sourceId: source.id,
    disableOptimization: !source.optimizedAggregation,
    accessToken: token.value,
  })
}
