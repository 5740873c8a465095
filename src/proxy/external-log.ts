// Posts log messages to the customer's receiver, apart from ISC's queue. Nothing here can fail a command.
import { Agent as HttpAgent } from 'node:http'
import { Agent as HttpsAgent } from 'node:https'
import PQueue from 'p-queue'
import { type LogLevel, isAtLeast } from '../model/log'
import { shorten } from '../values/text'
import { requesterFor } from './urls'

const POSTS_AT_ONCE = 4
const MOST_WAITING = 1000
/** A flood of debug lines must leave room for the error that ends the command. */
const KEPT_FOR_PROBLEMS = 200
const LONGEST_MESSAGE = 8000
const PATIENCE_MS = 5000

/** Where external logging goes. */
export interface LogCopy {
  write(level: LogLevel, message: string): void
  /** Tells how many messages never arrived. */
  close(): Promise<number>
}

export function logLine(time: string, level: LogLevel, message: string): string {
  return `${time} ${`[${level.toUpperCase()}]`.padEnd(7)} ${shorten(message, LONGEST_MESSAGE)}`
}

export class ExternalLog implements LogCopy {
  private readonly queue = new PQueue({ concurrency: POSTS_AT_ONCE })
  private readonly agent: HttpAgent
  private undelivered = 0

  constructor(
    private readonly url: URL,
    private readonly leastLevel: LogLevel,
    private readonly patienceMs = PATIENCE_MS,
  ) {
    this.agent = new (url.protocol === 'https:' ? HttpsAgent : HttpAgent)({ keepAlive: true })
  }

  write(level: LogLevel, message: string): void {
    if (!isAtLeast(level, this.leastLevel)) return
    this.undelivered++

    const isProblem = level === 'error' || level === 'warn'
    if (this.queue.size >= MOST_WAITING - (isProblem ? 0 : KEPT_FOR_PROBLEMS)) return

    const line = logLine(new Date().toTimeString().slice(0, 8), level, message)
    this.queue.add(() => this.post(line), { priority: isProblem ? 1 : 0 }).catch(() => {})
  }

  /** Gives the waiting messages a last chance. */
  async close(): Promise<number> {
    let timer: NodeJS.Timeout | undefined
    const patienceEnds = new Promise((resolve) => (timer = setTimeout(resolve, this.patienceMs)))
    await Promise.race([this.queue.onIdle(), patienceEnds])

    clearTimeout(timer)
    this.queue.clear()
    this.agent.destroy()
    return this.undelivered
  }

  private post(line: string): Promise<void> {
    return new Promise((resolve) => {
      const request = requesterFor(this.url)(this.url, {
        method: 'POST',
        headers: { 'Content-Type': 'text/plain' },
        agent: this.agent,
        signal: AbortSignal.timeout(this.patienceMs),
      })

      request.on('response', (reply) => {
        if (Number(reply.statusCode) < 300) this.undelivered--
        reply.resume()
      })
      request.on('error', () => {})
      request.on('close', resolve)
      request.end(line)
    })
  }
}
