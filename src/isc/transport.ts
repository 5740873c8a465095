// One HTTP exchange, with no token, queue or retry.
import { Agent as HttpAgent } from 'node:http'
import { Agent as HttpsAgent } from 'node:https'
import type { AxiosAdapter, AxiosRequestConfig, InternalAxiosRequestConfig } from 'axios'
import httpAdapter from 'axios/lib/adapters/http.js'
import { FusionError, messageOf } from '../model/fusion-error'
import type { Secrets } from '../model/secrets'
import { IscError, errorFromReply } from './isc-error'

export interface Reply<Body = unknown> {
  body: Body
  headers: Readonly<Record<string, unknown>>
}

interface Request {
  readonly method: string
  readonly url: string
  readonly headers?: Readonly<Record<string, string>>
  /** A form of either kind, or else what is to go as JSON. */
  readonly data?: unknown
  readonly signal?: AbortSignal | undefined
}

const LARGEST_REPLY_MB = 128
const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]']
const HINTS = [
  [/ENOTFOUND|EAI_AGAIN/, ' No host has that name. Check baseurl.'],
  [
    /certificate|altnames/i,
    " Its certificate is not trusted. Check baseurl. Behind a proxy that opens TLS, name the proxy's certificate in NODE_EXTRA_CA_CERTS.",
  ],
] as const

export class Transport {
  private readonly agents: { httpAgent: HttpAgent; httpsAgent: HttpsAgent }
  private readonly settings: AxiosRequestConfig
  private readonly host: string

  constructor(
    baseurl: string,
    timeout: number,
    private readonly secrets: Secrets,
    /** Axios's own is called directly: merging its defaults into each call would take a third of that call's time. */
    private readonly adapter: AxiosAdapter = httpAdapter,
  ) {
    const { origin, host, hostname } = new URL(baseurl)
    this.host = host
    // The agents' timeout covers connecting, which that of a request does not.
    this.agents = {
      httpAgent: new HttpAgent({ keepAlive: true, timeout }),
      httpsAgent: new HttpsAgent({ keepAlive: true, timeout }),
    }
    this.settings = {
      ...this.agents,
      baseURL: origin,
      timeout,
      maxContentLength: LARGEST_REPLY_MB * 1024 * 1024,
      // A redirect would carry the client secret or the token to another host.
      maxRedirects: 0,
      validateStatus: null,
      // The sandbox's personal data must not travel through a proxy named in the environment.
      ...(LOOPBACK_HOSTS.includes(hostname) ? { proxy: false } : {}),
    }
  }

  async send({ method, url, headers: own, data, signal }: Request): Promise<Reply> {
    const call = `${method} ${url.replace(/\?.*/, '')}`
    const [type, content] = encoded(data)
    const allHeaders = { Accept: 'application/json, text/plain, */*', 'Content-Type': type, ...own }
    const request = { ...this.settings, method, url, signal, headers: allHeaders, data: content }

    const response = await this.adapter(request as InternalAxiosRequestConfig).catch((error: unknown) => {
      const cause = messageOf(error) || String((error as { code?: string }).code)
      // Axios has no code of its own for this.
      if (cause.startsWith('maxContentLength')) throw replyTooLarge(call)
      const hint = HINTS.find(([pattern]) => pattern.test(cause))?.[1] ?? ''
      throw new IscError(`${call} got no answer from ${this.host}: ${cause}.${hint}`)
    })

    const { status, headers } = response
    const body = decoded(response.data)
    if (status >= 300) throw errorFromReply(call, status, body, headers['retry-after'], this.secrets)
    return { body, headers }
  }

  close(): void {
    this.agents.httpAgent.destroy()
    this.agents.httpsAgent.destroy()
  }
}

function encoded(data: unknown): [type: string | undefined, content: unknown] {
  if (data instanceof URLSearchParams)
    return ['application/x-www-form-urlencoded;charset=utf-8', data.toString()]
  // The adapter gives it its type, which names the boundary. `instanceof` would load Node's whole fetch client.
  if (data === undefined || Object.prototype.toString.call(data) === '[object FormData]')
    return [undefined, data]
  return ['application/json', JSON.stringify(data)]
}

/** A gateway's error page stays text. */
function decoded(content: unknown): unknown {
  try {
    return typeof content === 'string' && content !== '' ? JSON.parse(content) : content
  } catch {
    return content
  }
}

/** Not an `IscError`, which would be retried: the same call would get the same reply. */
function replyTooLarge(call: string): FusionError {
  return new FusionError(
    'isc',
    `ISC's reply to ${call} is over ${LARGEST_REPLY_MB} MB. Lower batchSize, so that a page holds fewer rows.`,
  )
}
