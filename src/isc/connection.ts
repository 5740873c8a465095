// Every call to ISC goes through here: one token, one queue, one retry policy.
import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import type { AxiosAdapter } from 'axios'
import PQueue from 'p-queue'
import type { Config } from '../config/config'
import type { Log } from '../model/log'
import type { Secrets } from '../model/secrets'
import { IscError, hasStatus } from './isc-error'
import { TokenSource } from './token'
import { type Reply, Transport } from './transport'

export type Query = Readonly<Record<string, string | number | boolean | undefined>>

export interface Call<Body = unknown> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** Without the version. Build it with `path`, which escapes the ids in it. */
  path: string
  query?: Query
  body?: unknown
  priority?: keyof typeof PRIORITIES
  /**
   * For a call that must not happen twice. After a failure that leaves its fate open, it is repeated only if this
   * finds no trace of it. `never` is for a call that leaves none.
   */
  repeat?: { unlessFound: () => Promise<Body | undefined> } | 'never'
  retries?: false
  /** For cleaning up after the command has been told to stop. */
  outlivesAbort?: boolean
}

/** How long a caller can wait. Without any, a call is retried for as long as the settings say. */
export interface Patience {
  /** No retry starts later than this after a call's first try. */
  readonly retriesMs: number
  readonly replyMs?: number
}

export const API_VERSION = '/v2025'
const PRIORITIES = { high: 2, normal: 1, low: 0 }

export function path(parts: TemplateStringsArray, ...ids: string[]): string {
  return String.raw(parts, ...ids.map(encodeURIComponent))
}

export class Connection {
  readonly tokens: TokenSource
  /** The calls that were answered, and the time that ISC took over them. */
  readonly traffic = { calls: 0, waitedMs: 0 }
  hasSeenDeprecation = false
  private readonly transport: Transport
  private readonly queue: PQueue
  private readonly stopped = new AbortController()
  private readonly stop = () => this.stopped.abort(this.signal.reason)
  /** After a 429, all calls wait. */
  private quietUntil = 0

  constructor(
    private readonly config: Config,
    private readonly log: Log,
    private readonly signal: AbortSignal,
    secrets: Secrets,
    private readonly options: { adapter?: AxiosAdapter; patience?: Patience } = {},
  ) {
    const replyMs = options.patience?.replyMs ?? Math.max(0, config.provisioningTimeout) * 1000
    this.transport = new Transport(config.baseurl, replyMs, secrets, options.adapter)
    this.tokens = new TokenSource(config, this.transport, secrets)

    // Without `strict`, a burst can span two intervals and pass twice the cap.
    const limits = {
      concurrency: config.maxConcurrentRequests,
      intervalCap: Math.ceil(config.requestsPerSecond),
      interval: 1000,
      strict: true,
    }
    this.queue = new PQueue(config.enableQueue ? limits : {})

    setMaxListeners(0, this.stopped.signal)
    signal.addEventListener('abort', this.stop)
    if (signal.aborted) this.stop()
  }

  async call<Body>(call: Call<Body>): Promise<Reply<Body>> {
    const signal = call.outlivesAbort ? undefined : this.stopped.signal
    const deadline = performance.now() + (this.options.patience?.retriesMs ?? Infinity)

    for (let retry = 1; ; retry++) {
      try {
        return (await this.sendWithToken(call, signal)) as Reply<Body>
      } catch (error) {
        signal?.throwIfAborted()
        if (!isTransient(error) || call.retries === false) throw error

        const waitMs = waitBeforeRetry(error, retry, this.config.retryDelay, Math.random())
        const isInTime = error.status === 429 || performance.now() + waitMs <= deadline
        const mayRetry = this.config.enableRetry && retry <= this.config.maxRetries && isInTime
        if (call.repeat === 'never' && !wasTurnedAway(error)) throw error
        if (mayRetry) await this.backOff(error, retry, waitMs, signal)

        const found =
          typeof call.repeat === 'object' && error.status !== 429
            ? await call.repeat.unlessFound()
            : undefined
        if (found !== undefined) return { body: found, headers: {} }
        if (!mayRetry) throw error
      }
    }
  }

  /** Those that await their turn or their reply. */
  get waitingCalls(): number {
    return this.queue.size + this.queue.pending
  }

  /** Ends the calls that are still under way, and leaves no timer or socket behind. */
  close(): void {
    this.signal.removeEventListener('abort', this.stop)
    this.stopped.abort()
    this.queue.clear()
    this.transport.close()
  }

  private async backOff(
    error: IscError,
    retry: number,
    waitMs: number,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    if (error.status === 429) this.quietUntil = Math.max(this.quietUntil, performance.now() + waitMs)

    this.log.info(`${error.message} Retry ${retry} follows in ${Math.round(waitMs)} ms.`)
    await sleep(waitMs, undefined, { signal })
  }

  private async sendWithToken(call: Call, signal: AbortSignal | undefined): Promise<Reply> {
    let token: string | undefined
    const send = async () => {
      token = await this.tokens.get()
      return this.send(call, token, signal)
    }

    try {
      return await this.enqueue(send, call, signal)
    } catch (error) {
      if (!hasStatus(error, 401) || !token) throw error
      this.tokens.discard(token)
      return this.enqueue(send, call, signal)
    }
  }

  private async enqueue(
    send: () => Promise<Reply>,
    call: Call,
    signal: AbortSignal | undefined,
  ): Promise<Reply> {
    const quietMs = this.quietUntil - performance.now()
    if (quietMs > 0) await sleep(quietMs, undefined, { signal })

    const priority = this.config.enablePriority ? PRIORITIES[call.priority ?? 'normal'] : 0
    return this.queue.add(send, { priority, signal })
  }

  private async send(call: Call, token: string, signal: AbortSignal | undefined): Promise<Reply> {
    const { method, body } = call
    const url = API_VERSION + call.path + queryString(call.query ?? {})
    this.log.debug(`${method} ${url}`)

    const contentType: Record<string, string> =
      method === 'PATCH' ? { 'Content-Type': 'application/json-patch+json' } : {}
    const headers = { Authorization: `Bearer ${token}`, ...contentType }
    const sentAt = performance.now()
    const reply = await this.transport.send({ method, url, headers, data: body, signal })
    this.traffic.calls++
    this.traffic.waitedMs += performance.now() - sentAt

    const isDeprecated =
      reply.headers['x-deprecated'] === 'true' || (reply.headers.deprecation ?? 'false') !== 'false'
    if (isDeprecated && !this.hasSeenDeprecation) {
      this.hasSeenDeprecation = true
      this.log.warn(
        `ISC marks ${method} ${API_VERSION}${call.path} as deprecated. Look for a newer connector.`,
      )
    }
    return reply
  }
}

function queryString(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  )
  return pairs.length > 0 ? `?${pairs.join('&')}` : ''
}

const LONGEST_BACKOFF_MS = 60_000

function isTransient(error: unknown): error is IscError {
  return (
    error instanceof IscError && (error.status === undefined || error.status === 429 || error.status >= 500)
  )
}

/** After these, ISC has certainly not carried the call out. */
function wasTurnedAway({ status }: IscError): boolean {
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

/** Together, these end a call to a dead tenant within 30 seconds. */
export const SOMEONE_IS_WATCHING: Patience = { retriesMs: 8000, replyMs: 20_000 }
