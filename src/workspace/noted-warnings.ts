// Keeps what a command warns of, for its report.
import { describeProblem } from '../model/fusion-error'
import { logTo } from '../model/log'
import type { Watcher } from './fuse'

/** The watcher still hears everything. `warnings` fills as the command goes on, with each of them once. */
export function notingWarnings(watcher: Watcher): { watcher: Watcher; warnings: ReadonlySet<string> } {
  const warnings = new Set<string>()
  // The connector logs a config's warnings again, without the file's name.
  const echoes = new Set<string>()

  const warn: Watcher['warn'] = (problem) => {
    warnings.add(describeProblem(problem))
    echoes.add(describeProblem({ key: problem.key, message: problem.message }))
    watcher.warn(problem)
  }
  const log = logTo((level, message) => {
    if ((level === 'warn' || level === 'error') && !echoes.has(message)) warnings.add(message)
    watcher.log[level](message)
  })
  const inFull: Watcher['inFull'] = (line, messages) => {
    warnings.delete(line)
    for (const message of messages) warnings.add(message)
  }
  return { watcher: { ...watcher, warn, log, inFull }, warnings }
}
