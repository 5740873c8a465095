// ISC offers no way to pass Node a flag, and a user of the CLI should need none. So a long command sets V8's own.
// A short one must not: once a flag has changed, V8 takes no code from a cache.
import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import type { Config } from '../config/config'
import type { Progress } from '../model/steps'

/** Some fifteen times V8's own. Later versions have a cheap compiler for code that is only warm, and no such flag. */
const WORK_BEFORE_OPTIMISING = 1_000_000
const LAST_NODE_WITH_THAT_FLAG = 20

/** Below this, garbage does no harm, and collecting it would only cost time. */
const MANY_ROWS = 20_000
const ROWS_THAT_FILL_MEMORY = 60_000
const LARGE_HEAP = 220 * 1024 * 1024
/** How far garbage may grow the heap, in percent. */
const GROWTH = { ofLargeSource: 30, ofLargeHeap: 8 }

const flags = new Set<string>()

function setOnce(flag: string): void {
  if (!flags.has(flag)) setFlagsFromString(flag)
  flags.add(flag)
}

/** Left alone, V8 spends a third of a run's CPU time on optimising code that is about to be finished with. */
export function optimiseOnlyHotCode(): void {
  if (Number.parseInt(process.versions.node, 10) <= LAST_NODE_WITH_THAT_FLAG)
    setOnce(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`)
}

/**
 * V8 goes by the memory that it believes the machine has, and lets garbage grow to three times the live data.
 * ISC ends a connector at 512 MB.
 */
export function collectGarbageEarlyIfLarge({ total }: Progress, { matchModel }: Config): void {
  if (total < MANY_ROWS) return

  setOnce(`--heap-growing-percent=${GROWTH.ofLargeSource}`)
  if (matchModel !== 'learned' || total < ROWS_THAT_FILL_MEMORY) return

  // The learned model then needs all the room there is, whatever that costs in time.
  setOnce('--semi-space-growth-factor=1')
  if (getHeapStatistics().total_heap_size > LARGE_HEAP)
    setOnce(`--heap-growing-percent=${GROWTH.ofLargeHeap}`)
}
