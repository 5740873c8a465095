// The proxy server. It holds nothing between commands, so any number of them can share the work.
import { randomUUID } from 'node:crypto'
import type { ServerResponse } from 'node:http'
import type { HttpBindings } from '@hono/node-server'
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import { type Context, Hono } from 'hono'
import { type DestinationStream, type Logger, pino } from 'pino'
import { isLoopback } from '../src/config/remote-checks'
import { logTo } from '../src/model/log'
import { REQUEST_ID_HEADER, errorText } from '../src/proxy/wire'
import { type Admitted, admit } from './admission'
import { CommandProcess } from './command-process'
import { type Address, type Listening, listen } from './listen'
import { Metrics } from './metrics'
import { Refusal } from './refusal'
import { streamReply } from './reply'
import type { ServerSettings } from './settings'
import { Slots } from './slots'
import { Turns } from './turns'

export interface ServerOptions extends Address {
  readonly settings: ServerSettings
  /** The bundle of `command/main.ts`. */
  readonly commandScript: string
  /** Gets one line of JSON for each event. */
  readonly logStream: DestinationStream
}

interface Server extends ServerOptions {
  readonly logger: Logger
  readonly metrics: Metrics
  readonly slots: Slots
  readonly turns: Turns
}

type Routes = { Bindings: HttpBindings; Variables: { logger: Logger } }

const USABLE_REQUEST_ID = /^[\w-]{1,64}$/

/** `close` drains: it lets the running commands finish first. */
export async function startProxyServer(options: ServerOptions): Promise<Listening> {
  const { settings, host, port } = options
  // Each command filters its messages by its own config.
  const logger = pino(
    {
      level: 'debug',
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    options.logStream,
  )
  const slots = new Slots(settings.maxCommands)
  const app = routes({
    ...options,
    logger,
    slots,
    turns: new Turns(),
    metrics: new Metrics(settings.maxCommands),
  })
  const listening = await listen(app, {
    host,
    port,
    tls: settings.tls,
    uploadSeconds: settings.uploadSeconds,
  })

  logger.info({ url: listening.url }, 'Listening.')
  if (!settings.allowList)
    logger.warn(
      'PROXY_ALLOWED_HOSTS is not set, so whoever has the password can make this server call any host.',
    )
  if (!settings.tls && !isLoopback(host))
    logger.warn(
      'Requests hold secrets, and this port has no TLS. Set PROXY_TLS_CERT, unless a gateway provides it.',
    )

  return {
    url: listening.url,
    async close() {
      logger.info({ running: slots.taken }, 'Draining.')
      await slots.drain(settings.drainSeconds)
      await listening.close()
      logger.info('Stopped.')
    },
  }
}

function routes(server: Server): Hono<Routes> {
  const { metrics, slots, settings } = server
  const app = new Hono<Routes>()

  app.use((context, next) => {
    const offered = context.req.header(REQUEST_ID_HEADER) ?? ''
    const requestId = USABLE_REQUEST_ID.test(offered) ? offered : randomUUID()
    context.env.outgoing.setHeader(REQUEST_ID_HEADER, requestId)
    context.set('logger', server.logger.child({ requestId }))
    return next()
  })

  app.get('/healthz', (context) => context.json({ status: 'ok' }))
  app.get('/readyz', (context) =>
    slots.isDraining ? context.json({ status: 'draining' }, 503) : context.json({ status: 'ready' }),
  )
  app.get('/metrics', async (context) => {
    metrics.running.set(slots.taken)
    return context.text(await metrics.registry.metrics(), 200, {
      'Content-Type': metrics.registry.contentType,
    })
  })

  // Sources that were set up for the SDK's server may name any path.
  app.post('*', async ({ env, var: { logger } }) => {
    const admitted = await admit(env.incoming, settings)
    await slots.run((shutdown) => runCommand({ ...server, logger }, admitted, env.outgoing, shutdown))
    return RESPONSE_ALREADY_SENT
  })

  app.notFound((context) =>
    refuse(server, context, new Refusal(404, 'POST a command, or GET /healthz, /readyz or /metrics.')),
  )
  app.onError((error, context) =>
    error instanceof Refusal ? refuse(server, context, error) : failUnexpectedly(context, error),
  )
  return app
}

async function runCommand(
  { settings, commandScript, metrics, turns, logger: requestLogger }: Server,
  admitted: Admitted,
  outgoing: ServerResponse,
  shutdown: AbortSignal,
): Promise<void> {
  const { type, tenant, body } = admitted
  const logger = requestLogger.child({ command: type, tenant })
  const stopClock = metrics.seconds.startTimer({ command: type })
  logger.info('Started.')

  const log = logTo((level, message) => logger[level](message))
  const ending = await turns.take(admitted, (turn) => {
    const command = new CommandProcess(commandScript, body, settings, log)
    void turn.then(() => command.goAhead())
    return streamReply(command, { type, outgoing, shutdown, stallSeconds: settings.stallSeconds })
  })

  const { outcome } = ending
  const seconds = Number(stopClock().toFixed(3))
  metrics.commands.inc({ command: type, outcome })
  if (type === 'std:account:list') {
    const source = { source: admitted.instanceId }
    metrics[outcome === 'succeeded' ? 'lastSuccess' : 'lastFailure'].setToCurrentTime(source)
    if (outcome === 'succeeded') metrics.openReviews.set(source, ending.openReviews ?? 0)
  }
  if (outcome === 'succeeded') logger.info({ outcome, seconds }, 'Finished.')
  else logger.error({ outcome, seconds }, ending.failure.message.replace(/[\p{Cc}\p{Bidi_Control}]+/gu, ' '))
}

function refuse({ metrics }: Server, context: Context<Routes>, { status, message }: Refusal): Response {
  metrics.refusals.inc({ status })
  context.var.logger.warn({ status, from: context.env.incoming.socket?.remoteAddress }, message)

  const advice = status === 413 ? ' Raise PROXY_MAX_BODY_MB if the config is really that large.' : ''
  if (status === 503) context.header('Retry-After', '30')
  return context.text(errorText({ code: 'refused', message: message + advice }), status)
}

function failUnexpectedly(context: Context<Routes>, error: Error): Response {
  context.var.logger.error(`The request failed: ${error.message}`)
  if (!context.env.outgoing.headersSent)
    return context.text(errorText({ code: 'failed', message: 'The server failed. See its log.' }), 500)

  context.env.outgoing.destroy()
  return RESPONSE_ALREADY_SENT
}
