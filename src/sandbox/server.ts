import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setImmediate } from 'node:timers/promises'
import axios, { type AxiosAdapter } from 'axios'
import { Hono, type MiddlewareHandler } from 'hono'
import { ApiError } from './api-error'
import { accountRoutes } from './routes/accounts'
import { aggregationRoutes } from './routes/aggregations'
import { formRoutes } from './routes/forms'
import { identityRoutes } from './routes/identities'
import { setupRoutes } from './routes/setup'
import { sourceRoutes } from './routes/sources'
import { workflowRoutes } from './routes/workflows'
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

const ROUTES = [
  sourceRoutes,
  accountRoutes,
  identityRoutes,
  formRoutes,
  workflowRoutes,
  aggregationRoutes,
  setupRoutes,
]
const TOKEN_SECONDS = 12 * 60 * 60

const newSecret = () => randomBytes(24).toString('hex')

function appOf(tenant: Tenant, intercept?: MiddlewareHandler) {
  const credentials = { clientId: 'sandbox', clientSecret: newSecret() }
  const app = new Hono()
  if (intercept) app.use(intercept)
  requireToken(app, tenant, credentials)

  for (const routes of ROUTES) app.route('/v2025', routes(tenant))
  app.notFound(({ req }) => errorReply(404, `The sandbox does not serve ${req.method} ${req.path}.`))
  app.onError((error) => errorReply(error instanceof ApiError ? error.status : 400, error.message))
  return { app, credentials }
}

/** Answers the same calls with no socket, which takes far less time. */
export function sandboxInProcess(tenant: Tenant): Sandbox {
  const { app, credentials } = appOf(tenant)

  const adapter: AxiosAdapter = async (config) => {
    // Signals and timers get a turn, as they would while a socket waits.
    await setImmediate()
    // Whoever encodes a form sets its type, which names the boundary.
    if (config.data instanceof FormData) config.headers.delete('content-type')
    const reply = await app.request(axios.getUri(config), {
      method: config.method?.toUpperCase(),
      headers: config.headers.toJSON(true) as Record<string, string>,
      body: config.data as string | FormData | undefined,
    })
    const { status, statusText } = reply
    return {
      status,
      statusText,
      config,
      headers: Object.fromEntries(reply.headers),
      data: await reply.text(),
    }
  }
  return { connection: { baseurl: 'http://127.0.0.1:0', ...credentials }, adapter, close: async () => {} }
}

/** Serves the tenant on loopback only. */
export async function startSandbox(
  tenant: Tenant,
  { port = 0, intercept }: SandboxOptions = {},
): Promise<Sandbox> {
  const { app, credentials } = appOf(tenant, intercept)
  const { serve } = await import('@hono/node-server')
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
    connection: { baseurl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, ...credentials },
    async close() {
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}

function requireToken(
  app: Hono,
  tenant: Tenant,
  { clientId, clientSecret }: { clientId: string; clientSecret: string },
): void {
  const token = newSecret()

  app.post('/oauth/token', async (context) => {
    const form = await context.req.parseBody()
    if (form.client_id !== clientId || form.client_secret !== clientSecret)
      throw new ApiError(401, 'Bad client credentials.')
    return context.json({
      access_token: token,
      token_type: 'bearer',
      expires_in: TOKEN_SECONDS,
      scope: tenant.token.scopes.join(' '),
      identity_id: tenant.fusion.ownerId,
    })
  })

  app.use('/v2025/*', async (context, next) => {
    if (context.req.header('authorization') !== `Bearer ${token}`)
      throw new ApiError(401, 'The token is not valid.')
    await next()
  })

  app.get('/v2025/personal-access-tokens', (context) =>
    context.json([{ id: clientId, expirationDate: tenant.token.expirationDate }]),
  )
}

function errorReply(status: number, text: string): Response {
  return Response.json({ detailCode: String(status), messages: [{ text }] }, { status })
}
