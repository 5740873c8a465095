// Starts a command's process, and tells how it ended.
import { type ChildProcess, spawn } from 'node:child_process'
import type { Readable } from 'node:stream'
import type { Log } from '../src/model/log'
import { type Failure, type FromCommand, RESULTS_DESCRIPTOR, type ToCommand } from './command/messages'
import type { ServerSettings } from './settings'

export type Ending =
  | { readonly outcome: 'succeeded'; readonly openReviews?: number }
  | { readonly outcome: 'failed' | 'stopped' | 'crashed'; readonly failure: Failure }

/** Time to free the lock and flush the external log. */
const STOP_GRACE_MS = 30_000
const LOCK_ADVICE = 'If it was an aggregation, its lock goes stale in a few minutes.'

export class CommandProcess {
  /** The lines of the reply. The process waits while they are not read. */
  readonly results: Readable
  readonly ending: Promise<Ending>
  private readonly child: ChildProcess
  private reported: { failure?: Failure; openReviews?: number } | undefined
  private stopReason: string | undefined
  private ranOutOfMemory = false

  constructor(script: string, body: string, { password, commandMemoryMb }: ServerSettings, log: Log) {
    const flags = commandMemoryMb ? [`--max-old-space-size=${commandMemoryMb}`] : []
    this.child = spawn(process.execPath, [...flags, script], {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'ipc'],
    })
    // This comes first: out of file descriptors there are no streams, and an unheard error would end the server.
    this.child.on('error', (error) => log.error(`The command's process failed: ${error.message}`))
    this.results = this.child.stdio[RESULTS_DESCRIPTOR] as Readable

    // Only Node writes there, as it dies. That is a stack, which stays out of the log.
    this.child.stderr?.on('data', (text: Buffer) => (this.ranOutOfMemory ||= text.includes('out of memory')))
    this.child.on('message', (message: FromCommand) => {
      if (message.kind === 'log') log[message.level](message.message)
      else this.reported = message
    })

    this.ending = new Promise((resolve) => {
      this.child.on('close', (code, signal) => resolve(this.endingAfter(signal ?? `exit code ${code}`)))
    })
    this.tell({ kind: 'run', body, password })
  }

  /** Until then it only keeps the connection alive. */
  goAhead(): void {
    this.tell({ kind: 'go' })
  }

  /** Asks first, so that the command can free its lock. */
  stop(reason: string): void {
    if (this.stopReason) return
    this.stopReason = reason
    this.tell({ kind: 'stop', reason })

    const timer = setTimeout(() => this.child.kill('SIGKILL'), STOP_GRACE_MS)
    void this.ending.then(() => clearTimeout(timer))
  }

  /** A process that cannot be told has ended, which `ending` reports. */
  private tell(message: ToCommand): void {
    if (this.child.connected) this.child.send(message, () => {})
  }

  private endingAfter(exit: string): Ending {
    // Even a command that finished may have had results thrown away.
    if (this.stopReason) return { outcome: 'stopped', failure: { code: 'failed', message: this.stopReason } }
    if (this.reported?.failure) return { outcome: 'failed', failure: this.reported.failure }
    if (this.reported) return { outcome: 'succeeded', openReviews: this.reported.openReviews }

    return {
      outcome: 'crashed',
      failure: { code: 'failed', message: `${this.causeOfDeath(exit)} ${LOCK_ADVICE}` },
    }
  }

  private causeOfDeath(exit: string): string {
    if (this.ranOutOfMemory)
      return 'The command ran out of memory on the proxy server. Raise PROXY_COMMAND_MEMORY_MB.'
    if (exit === 'SIGKILL')
      return 'The command was killed on the proxy server, as happens when the machine runs out of memory.'
    return `The command's process on the proxy server ended early, with ${exit}.`
  }
}
