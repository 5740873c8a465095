// Puts an app on a port, for the proxy server and the log server alike.
import { once } from 'node:events'
import { createServer as createHttpServer } from 'node:http'
import { createServer as createHttpsServer } from 'node:https'
import { type AddressInfo, isIPv6 } from 'node:net'
import type { getRequestListener } from '@hono/node-server'
import { FusionError, messageOf } from '../src/model/fusion-error'

export interface Certificate {
  readonly cert: Buffer
  readonly key: Buffer
}

export interface Address {
  readonly host: string
  /** 0 picks a free one. */
  readonly port: number
}

export interface Listening {
  readonly url: string
  close(): Promise<void>
}

/** Above the minute for which load balancers keep an idle connection, so that they never reuse a closed one. */
const IDLE_CONNECTION_MS = 75_000

export async function listen(
  app: { fetch: Parameters<typeof getRequestListener>[0] },
  { host, port, tls, uploadSeconds }: Address & { tls?: Certificate | undefined; uploadSeconds: number },
): Promise<Listening> {
  // Node itself answers 408 to a request that has not arrived whole by then.
  const uploadMs = uploadSeconds * 1000
  const limits = {
    headersTimeout: uploadMs,
    requestTimeout: uploadMs,
    connectionsCheckingInterval: 500,
    keepAliveTimeout: IDLE_CONNECTION_MS,
  }
  const server = tls
    ? createHttpsServer({ ...limits, ...tls, handshakeTimeout: uploadMs })
    : createHttpServer(limits)

  const adapter = await import('@hono/node-server')
  // Some load balancers check health with no Host header. The name stands in for it.
  const respond = adapter.getRequestListener(app.fetch, {
    hostname: 'localhost',
    overrideGlobalObjects: false,
  })
  server.on('request', (incoming, outgoing) => void respond(incoming, outgoing))

  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new FusionError(
      'failed',
      `Could not listen on port ${port} of ${host}. Choose another with --port or --host. ${messageOf(error)}`,
    )
  })

  const bound = server.address() as AddressInfo
  return {
    url: `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${bound.port}`,
    async close() {
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}
