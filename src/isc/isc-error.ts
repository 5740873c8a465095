import { isRecord, textOf } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { Secrets } from '../model/secrets'
import { shorten } from '../values/text'

/** Never holds the HTTP library's own error, which carries the request and with it the token. */
export class IscError extends FusionError {
  constructor(
    message: string,
    /** Absent if no reply came. */
    readonly status?: number,
    readonly retryAfterMs?: number,
  ) {
    super('isc', message)
  }
}

const HINTS = new Map([
  [401, 'Check clientId and clientSecret.'],
  [403, "Check that the token is an administrator's, and has the scopes in docs/api-access.md."],
  [429, 'Lower requestsPerSecond, or give this source a token of its own.'],
])

export function errorFromReply(
  call: string,
  status: number,
  body: unknown,
  retryAfter: unknown,
  secrets: Secrets,
): IscError {
  // ISC's own errors are JSON.
  if ([403, 407].includes(status) && !isRecord(body))
    return new IscError(
      `${call} was refused with HTTP ${status} before it reached ISC. Check that your proxy (HTTPS_PROXY) or firewall lets it through.`,
      status,
    )

  const parts = [`ISC answered ${call} with HTTP ${status}${detailOf(body, secrets)}.`, HINTS.get(status)]
  return new IscError(parts.filter(Boolean).join(' '), status, readRetryAfter(retryAfter))
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof IscError && error.status === status
}

function detailOf(body: unknown, secrets: Secrets): string {
  if (!isRecord(body)) return ''

  const [first] = Array.isArray(body.messages) ? (body.messages as unknown[]) : []
  const text = textOf((isRecord(first) ? first.text : undefined) ?? body.message ?? body.error)
  const tracking = body.trackingId ? ` (trackingId ${textOf(body.trackingId)})` : ''
  // A gateway may echo the request. Once cut, a token would no longer be recognised.
  return (text ? `: ${shorten(secrets.hide(text), 500).replace(/\.$/, '')}` : '') + tracking
}

/** The header holds seconds, or a date. */
function readRetryAfter(header: unknown): number | undefined {
  if (typeof header !== 'string' || !header.trim()) return undefined
  const ms = Number.isFinite(Number(header)) ? Number(header) * 1000 : Date.parse(header) - Date.now()
  return Number.isFinite(ms) ? Math.max(0, ms) : undefined
}
