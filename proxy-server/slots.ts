// The commands that are running: how many there may be, and how they end when the server does.
import { Refusal } from './refusal'

export class Slots {
  isDraining = false
  private readonly running = new Map<AbortController, Promise<void>>()

  constructor(private readonly limit: number) {}

  get taken(): number {
    return this.running.size
  }

  /** There is no queue: the caller could not tell waiting from working. */
  async run(work: (shutdown: AbortSignal) => Promise<void>): Promise<void> {
    if (this.isDraining) throw new Refusal(503, 'The server is shutting down. Nothing was done. Try again.')
    if (this.taken >= this.limit) {
      throw new Refusal(
        503,
        `The server is busy: it runs at most ${this.limit} at once. Nothing was done. Try again later, or raise PROXY_MAX_COMMANDS.`,
      )
    }

    const shutdown = new AbortController()
    const done = work(shutdown.signal).finally(() => this.running.delete(shutdown))
    this.running.set(shutdown, done)
    await done
  }

  /** Takes no more, and stops those that are still running after that time. */
  async drain(seconds: number): Promise<void> {
    this.isDraining = true
    const timer = setTimeout(() => {
      for (const shutdown of this.running.keys()) shutdown.abort()
    }, seconds * 1000)

    await Promise.allSettled(this.running.values())
    clearTimeout(timer)
  }
}
