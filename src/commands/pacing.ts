// Long synchronous work would hold up keep-alives, the lock's heartbeat and an abort.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { OnDemand, type Progress, type Steps } from '../model/steps'
import type { ReadingRun } from './run'

const TURN_MS = 50

type Paced = Pick<ReadingRun, 'signal' | 'progress'>

/** Runs pure steps, reads what they ask for, and gives the event loop a turn every 50 ms. */
export async function drive<Result>(run: Paced, steps: Steps<Result>): Promise<Result> {
  let turnEnds = performance.now() + TURN_MS
  let progress: Progress | undefined

  for (;;) {
    const step = steps.next()
    if (step.done) return step.value

    if (step.value instanceof OnDemand) await step.value.load(run.progress)
    else progress = step.value ?? progress
    if (performance.now() >= turnEnds) turnEnds = await pause(run, progress)
  }
}

/** Renders each item only as it is sent, so that the output is never in memory as a whole. */
export async function sendEach<Item>(
  run: ReadingRun,
  items: readonly Item[],
  render: (item: Item) => object,
): Promise<void> {
  let turnEnds = performance.now() + TURN_MS

  for (const [done, item] of items.entries()) {
    // The SDK tracks every promise, which makes a needless await cost as much as the rendering.
    const drained = run.send(render(item))
    if (drained) await drained
    if (performance.now() >= turnEnds)
      turnEnds = await pause(run, { task: 'Sending', done, total: items.length })
  }
}

/** Gives the time at which the next turn ends. */
async function pause(run: Paced, progress: Progress | undefined): Promise<number> {
  if (progress) run.progress(progress)
  await nextTurn()
  run.signal.throwIfAborted()
  return performance.now() + TURN_MS
}
