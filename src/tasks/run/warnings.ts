// Keeps what a command warns of, for its report and for a quiet run to say again.
import { type Problem, describeProblem } from '../../model/fusion-error'
import { logTo } from '../../model/log'
import type { Watcher } from '../../offline/audience'

export class NotedWarnings {
  /** Each once, and each of those that a line with a count stands for. */
  readonly inFull = new Set<string>()
  /** Each once, as the watcher heard it. */
  readonly heard: Problem[] = []
  /** Passes everything on. */
  readonly watcher: Watcher

  constructor(watcher: Watcher) {
    // The connector logs a config's warnings again, without the file's name.
    const echoes = new Set<string>()
    const note = (problem: Problem) => {
      if (!this.inFull.has(describeProblem(problem))) this.heard.push(problem)
      this.inFull.add(describeProblem(problem))
    }

    this.watcher = {
      ...watcher,
      warn(problem) {
        note(problem)
        echoes.add(describeProblem({ key: problem.key, message: problem.message }))
        watcher.warn(problem)
      },
      log: logTo((level, message) => {
        if ((level === 'warn' || level === 'error') && !echoes.has(message)) note({ message })
        watcher.log[level](message)
      }),
      inFull: (line, messages) => {
        this.inFull.delete(line)
        for (const message of messages) this.inFull.add(message)
      },
    }
  }
}
