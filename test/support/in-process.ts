// A workspace whose commands are called as functions, for a test that reads their results and not their output.
import { describeProblem } from '../../src/model/fusion-error'
import { logTo } from '../../src/model/log'
import { fuse } from '../../src/tasks/run/run'
import { workspaceWith } from './workspace'

export function inProcess(files = {}) {
  const folder = workspaceWith(files)
  const options = { directory: folder.directory, overrides: [] }
  const warnings = []
  const watcher = {
    signal: new AbortController().signal,
    warn: (problem) => warnings.push(describeProblem(problem)),
    log: logTo((level, message) => {
      if (level === 'warn' || level === 'error') warnings.push(message)
    }),
  }

  /** Gives each account's result by its REF. */
  async function run(flags = {}) {
    const { results } = await fuse({ ...options, mode: 'until-settled', ...flags }, watcher)
    return Object.fromEntries(results.map((result) => [`${result.source}/${result.accountId}`, result]))
  }
  return { ...folder, options, watcher, warnings, run, config: () => JSON.parse(folder.read('fusion.json')) }
}

/** A dry run of the sample company against its truth file, written to a temporary folder. */
export function dryRunOfSample(overrides = []) {
  const { directory, watcher } = inProcess()
  const sample = { directory: 'examples/company', mode: 'dry', fresh: true, truth: 'truth.csv' }
  return fuse({ ...sample, out: directory, overrides }, watcher)
}
