import { IscError } from './isc-error'

const LONGEST_BACKOFF_MS = 60_000

export function isTransient(error: unknown): error is IscError {
  return (
    error instanceof IscError && (error.status === undefined || error.status === 429 || error.status >= 500)
  )
}

/** After these, ISC has certainly not carried the call out. */
export function wasTurnedAway({ status }: IscError): boolean {
  return status === 429 || status === 503
}

/** `retry` counts from 1. `jitter`, from 0 to 1, keeps calls that failed together from returning together. */
export function waitBeforeRetry(
  error: IscError,
  retry: number,
  firstDelayMs: number,
  jitter: number,
): number {
  if (error.retryAfterMs !== undefined) return error.retryAfterMs * (1 + 0.1 * jitter)
  return Math.min(LONGEST_BACKOFF_MS, firstDelayMs * 2 ** (retry - 1) * (1 + 0.3 * jitter))
}
