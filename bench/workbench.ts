// The workbench's commands, one after the other as a user would give them, under the learned model.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { makeWorkspace } from './workspace'

const COMMANDS = {
  start: ['eval', 'text'],
  dryrun: ['dryrun'],
  run: ['run'],
  'quiet run': ['run'],
  explain: ['explain', 'HR/e1'],
  eval: ['eval', '$first', '--account', 'HR/e1'],
  'review --list': ['review', '--list'],
  duplicates: ['duplicates'],
  tune: ['tune'],
  'diff --fresh': ['diff', '--fresh', '--set', 'matchReviewProbability=50'],
}

/** With every thread. */
function cpuSecondsOf(cli, directory, args) {
  const { status, output } = spawnSync(
    process.execPath,
    ['-r', resolve('bench/tell-cpu.cjs'), cli, ...args],
    {
      cwd: directory,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    },
  )
  if (status !== 0) throw new Error(`fusion ${args.join(' ')} failed: ${String(output[2])}`)
  return Number(output[3])
}

/** With `baseline`, the CLI beside that bundle takes turns with this one, in a workspace of its own. */
export function measureWorkbench(size, baseline) {
  const builds = ['dist/index.js', ...(baseline ? [baseline] : [])].map((bundle) => ({
    cli: resolve(join(dirname(bundle), 'cli.js')),
    directory: makeWorkspace(size, { matchModel: 'learned', matchAutoLink: true }),
  }))

  try {
    return Object.fromEntries(
      Object.entries(COMMANDS).map(([name, args]) => {
        const [own, other] = builds.map(({ cli, directory }) => cpuSecondsOf(cli, directory, args))
        return [name, `${own.toFixed(2)} s${other ? ` (${(other / own).toFixed(1)} times less)` : ''}`]
      }),
    )
  } finally {
    for (const { directory } of builds) rmSync(directory, { recursive: true })
  }
}
