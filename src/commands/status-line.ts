// Tells, at a steady pace, how far a long command has come.
import type { Log } from '../model/log'
import type { Progress } from '../model/steps'
import { formatMemory } from '../report/diagnostics'

export class StatusLine {
  progress: Progress = { task: 'Setting up', done: 0, total: 0 }
  private readonly timer: NodeJS.Timeout

  constructor(log: Log, seconds: number, waitingCalls: () => number) {
    this.timer = setInterval(() => {
      const { task, done, total } = this.progress
      const memory = formatMemory(process.memoryUsage.rss())
      // Customers' monitors look for the first word.
      log.info(`STATUS ${task}: ${done} of ${total}. Waiting calls: ${waitingCalls()}. Memory: ${memory}.`)
    }, seconds * 1000)
  }

  stop(): void {
    clearInterval(this.timer)
  }
}
