import { isValidDate } from '../dates'
import { fail } from '../value-error'
import { type DateFormat, inUtc } from './moment'

/** Active Directory writes these for "never". */
export const WIN32_NEVER: readonly string[] = ['0', '9223372036854775807']

/** Milliseconds since 1970. */
export const JAVA_EPOCH = countFrom(0n, 1n)

/** Steps of 100 ns since 1601. */
export const WIN32_EPOCH = countFrom(-11_644_473_600_000n, 10_000n)

function countFrom(startMs: bigint, stepsInMs: bigint): DateFormat {
  return {
    write: ({ ms }) =>
      isValidDate(new Date(ms)) ? String((BigInt(ms) - startMs) * stepsInMs) : fail('a date is out of range'),

    read(text) {
      const ms = /^-?\d{1,19}$/.test(text) ? Number(BigInt(text) / stepsInMs + startMs) : NaN
      return isValidDate(new Date(ms)) ? inUtc(ms) : undefined
    },
  }
}
