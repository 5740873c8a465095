import { setFlagsFromString } from 'node:v8'

const GROWTH_PERCENT = 30

/**
 * V8 goes by the memory that it believes the machine has, and lets garbage grow to three times the live data.
 * ISC ends a connector at 512 MB, and offers no way to pass Node a flag.
 */
export function collectGarbageEarly(): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`)
}
