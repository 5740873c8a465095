// The process of one command. Whatever it does to its heap or its event loop, it does to no other.
import { once } from 'node:events'
import { Socket } from 'node:net'
import type { CommandType } from '../../src/commands/catalogue'
import { execute } from '../../src/commands/execute'
import type { Attributes } from '../../src/model/attributes'
import { FusionError } from '../../src/model/fusion-error'
import { logTo } from '../../src/model/log'
import { KEEP_ALIVE_LINE, outputLine } from '../../src/proxy/wire'
import { LineWriter } from './line-writer'
import { type Failure, type FromCommand, RESULTS_DESCRIPTOR, type ToCommand } from './messages'

/** Well under the minute after which load balancers drop a silent connection. */
const KEEP_ALIVE_MS = 15_000
const SHORTEST_KEEP_ALIVE_MS = 100
const ORPHAN_GRACE_MS = 30_000

const stopping = new AbortController()
const stop = (reason: string) => stopping.abort(new FusionError('failed', reason))
let openReviews: number | undefined
let goAhead = () => {}
const turn = new Promise<void>((resolve) => (goAhead = resolve))
const results = new Socket({ fd: RESULTS_DESCRIPTOR, readable: false }).on('error', onServerGone)

function tell(message: FromCommand): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, resolve))
}

/** There is still time to free the lock. */
function onServerGone(): void {
  stop('The proxy server has gone.')
  setTimeout(() => process.exit(1), ORPHAN_GRACE_MS).unref()
}

async function run(body: string, password: string): Promise<Failure | undefined> {
  const { type, input, config } = JSON.parse(body) as {
    type: CommandType
    input: unknown
    config: Attributes
  }
  const lines = new LineWriter(results)

  // An older client drops the `{}` of a connection test unless it is the only line. It does not count blank ones.
  const keepAlive = () => void lines.write(type === 'std:test-connection' ? '\n' : KEEP_ALIVE_LINE)
  const timer = setInterval(keepAlive, keepAliveMsFor(config))

  try {
    await Promise.race([turn, once(stopping.signal, 'abort')])
    stopping.signal.throwIfAborted()
    await execute(type, {
      config,
      input,
      log: logTo((level, message) => void tell({ kind: 'log', level, message })),
      send(output) {
        stopping.signal.throwIfAborted()
        return lines.write(outputLine(output))
      },
      keepAlive,
      signal: stopping.signal,
      observer: {
        planned: ({ requests }) => (openReviews = requests.length),
      },
      deployment: { role: 'server', password, logFile: process.env.LOG_FILE },
    })
    return undefined
  } catch (error) {
    const { code, message } = error as FusionError
    return { code, message }
  } finally {
    clearInterval(timer)
    await lines.end()
  }
}

/** The client gives up after `proxyRequestTimeoutMs` of silence. */
function keepAliveMsFor({ proxyRequestTimeoutMs }: Attributes): number {
  const wanted = Number(proxyRequestTimeoutMs) / 3
  return wanted > 0 ? Math.min(KEEP_ALIVE_MS, Math.max(SHORTEST_KEEP_ALIVE_MS, wanted)) : KEEP_ALIVE_MS
}

process.on('message', (message: ToCommand) => {
  if (message.kind === 'stop') return stop(message.reason)
  if (message.kind === 'go') return goAhead()

  void run(message.body, message.password)
    .then((failure) => tell({ kind: 'ended', failure, openReviews }))
    .then(() => process.exit(0))
})
process.on('disconnect', onServerGone)

// Ctrl-C and service managers signal the whole group. The server decides when a command must stop.
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => {})
