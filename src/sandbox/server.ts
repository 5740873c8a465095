// The two ways to reach the sandbox: within this process, and over a socket.
import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setImmediate } from 'node:timers/promises'
import type { AxiosAdapter } from 'axios'
import type { MiddlewareHandler } from 'hono'
import { Api } from './api'
import type { Tenant } from './tenant'

export interface Sandbox {
  /** The connection keys of a connector config. They are made up, and end with the server. */
  readonly connection: { baseurl: string; clientId: string; clientSecret: string }
  /** If it has no socket: what makes the calls. */
  readonly adapter?: AxiosAdapter
  close(): Promise<void>
}

export interface SandboxOptions {
  /** 0 picks a free one. */
  port?: number
  /** Sees every call first, and may answer it. Tests use it to inject faults. */
  intercept?: MiddlewareHandler
}

const MULTIPART = 'multipart/form-data'

/** Hands its replies over as objects, which takes far less time. */
export function sandboxInProcess(tenant: Tenant): Sandbox {
  const api = new Api(tenant)

  const adapter: AxiosAdapter = async (config) => {
    // Signals and timers get a turn, as they would while a socket waits.
    await setImmediate()
    const data = (config.data ?? '') as string | FormData
    const sent = new Map(
      Object.entries(config.headers).map(([name, value]) => [name.toLowerCase(), String(value)]),
    )
    if (typeof data !== 'string') sent.set('content-type', MULTIPART)

    const { status, headers, body } = api.answer({
      method: config.method ?? 'GET',
      url: new URL(config.url ?? '', config.baseURL),
      header: (name) => sent.get(name),
      body: typeof data === 'string' ? data : Object.fromEntries(data),
    })
    return { status, statusText: '', config, headers, data: body }
  }
  return { connection: { baseurl: 'http://127.0.0.1:0', ...api.credentials }, adapter, close: async () => {} }
}

/** Serves the tenant on loopback only. */
export async function startSandbox(
  tenant: Tenant,
  { port = 0, intercept }: SandboxOptions = {},
): Promise<Sandbox> {
  const [{ Hono }, { serve }] = await Promise.all([import('hono'), import('@hono/node-server')])
  const api = new Api(tenant)
  const app = new Hono()
  if (intercept) app.use(intercept)

  app.all('*', async ({ req }) => {
    const { status, headers, body } = api.answer({
      method: req.method,
      url: new URL(req.url),
      header: (name) => req.header(name),
      body: await (req.header('content-type')?.startsWith(MULTIPART) ? req.parseBody() : req.text()),
    })
    return body === undefined ? new Response(null, { status }) : Response.json(body, { status, headers })
  })

  const server = serve({
    fetch: app.fetch,
    hostname: '127.0.0.1',
    port,
    overrideGlobalObjects: false,
  }) as Server
  // Client and server share a thread. An idle timeout could fall due in the very turn that reuses the socket.
  server.keepAliveTimeout = 0
  await once(server, 'listening')

  return {
    connection: { baseurl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, ...api.credentials },
    async close() {
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}
