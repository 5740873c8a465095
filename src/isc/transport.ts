// One HTTP exchange, with no token, queue or retry.
import { Agent as HttpAgent } from 'node:http'
import { Agent as HttpsAgent } from 'node:https'
import axios, { type AxiosAdapter, type AxiosInstance, type AxiosRequestConfig } from 'axios'
import type { Config } from '../config/config'
import { FusionError, messageOf } from '../model/fusion-error'
import type { Secrets } from '../model/secrets'
import { IscError, errorFromReply } from './isc-error'

export interface Reply<Body = unknown> {
  body: Body
  headers: Readonly<Record<string, unknown>>
}

const LARGEST_REPLY_MB = 128
const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]']

export class Transport {
  private readonly agents = {
    httpAgent: new HttpAgent({ keepAlive: true }),
    httpsAgent: new HttpsAgent({ keepAlive: true }),
  }
  private readonly axios: AxiosInstance
  private readonly host: string

  constructor(
    { baseurl, provisioningTimeout }: Config,
    private readonly secrets: Secrets,
    adapter?: AxiosAdapter,
  ) {
    const { origin, host, hostname } = new URL(baseurl)
    this.host = host
    this.axios = axios.create({
      ...this.agents,
      ...(adapter && { adapter }),
      baseURL: origin,
      timeout: Math.max(0, provisioningTimeout) * 1000,
      maxContentLength: LARGEST_REPLY_MB * 1024 * 1024,
      // A redirect would carry the client secret or the token to another host.
      maxRedirects: 0,
      validateStatus: null,
      // The sandbox's personal data must not travel through a proxy named in the environment.
      ...(LOOPBACK_HOSTS.includes(hostname) ? { proxy: false } : {}),
    })
  }

  async send(request: AxiosRequestConfig & { method: string; url: string }): Promise<Reply> {
    const call = `${request.method} ${request.url.replace(/\?.*/, '')}`
    const response = await this.axios.request<unknown>(request).catch((error: unknown) => {
      const cause = messageOf(error) || String((error as { code?: string }).code)
      // Axios has no code of its own for this.
      if (cause.startsWith('maxContentLength')) throw replyTooLarge(call)
      throw new IscError(`${call} got no answer from ${this.host}: ${cause}.`)
    })

    const { status, data: body, headers } = response
    if (status >= 300) throw errorFromReply(call, status, body, headers['retry-after'], this.secrets)
    return { body, headers }
  }

  close(): void {
    this.agents.httpAgent.destroy()
    this.agents.httpsAgent.destroy()
  }
}

/** Not an `IscError`, which would be retried: the same call would get the same reply. */
function replyTooLarge(call: string): FusionError {
  return new FusionError(
    'isc',
    `ISC's reply to ${call} is over ${LARGEST_REPLY_MB} MB. Lower batchSize, so that a page holds fewer rows.`,
  )
}
