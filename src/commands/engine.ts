// ISC offers no way to pass Node a flag, and a user of the CLI should need none. So a long command sets V8's own.
import { setFlagsFromString } from 'node:v8'
import type { Progress } from '../model/steps'

const GROWTH_PERCENT = 30
/** Below this, garbage does no harm, and collecting it would only cost time. */
const MANY_ROWS = 20_000
/** Over four times V8's own. Later versions have a cheap compiler for code that is only warm, and no such flag. */
const WORK_BEFORE_OPTIMISING = 300_000
const LAST_NODE_WITH_THE_FLAG = 20

const set = new Set<string>()

function setOnce(flag: string): void {
  if (!set.has(flag)) setFlagsFromString(flag)
  set.add(flag)
}

/** Left alone, V8 spends a third of a run's CPU time on optimising code that is about to be finished with. */
export function optimiseOnlyHotCode(): void {
  if (Number.parseInt(process.versions.node, 10) <= LAST_NODE_WITH_THE_FLAG)
    setOnce(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`)
}

/**
 * V8 goes by the memory that it believes the machine has, and lets garbage grow to three times the live data.
 * ISC ends a connector at 512 MB.
 */
export function tuneEngineFor({ total }: Progress): void {
  optimiseOnlyHotCode()
  if (total >= MANY_ROWS) setOnce(`--heap-growing-percent=${GROWTH_PERCENT}`)
}
