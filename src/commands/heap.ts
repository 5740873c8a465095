import { setFlagsFromString } from 'node:v8'
import type { Progress } from '../model/steps'

const GROWTH_PERCENT = 30
/** Below this, garbage does no harm, and collecting it would only cost time. */
const MANY_ROWS = 20_000

let isCollectingEarly = false

/**
 * V8 goes by the memory that it believes the machine has, and lets garbage grow to three times the live data.
 * ISC ends a connector at 512 MB, and offers no way to pass Node a flag.
 */
export function collectGarbageEarlyIfLarge({ total }: Progress): void {
  if (isCollectingEarly || total < MANY_ROWS) return

  isCollectingEarly = true
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`)
}
