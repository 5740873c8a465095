// The `fusion` command, run in a folder. Both ways give `{ exit, stdout, stderr }`.
import { execFile } from 'node:child_process'
import { resolve } from 'node:path'
import { runCommandLine } from '../../src/cli/program'

export const CLI = resolve('dist/cli.js')

const SIGNALS = ['SIGINT', 'SIGTERM']
let isBusy = false

/** The built bundle, in a process of its own. */
export function spawnCli(directory, args) {
  return new Promise((settle) => {
    execFile(process.execPath, [CLI, ...args], { cwd: directory }, (error, stdout, stderr) =>
      settle({ exit: error?.code ?? 0, stdout, stderr }),
    )
  })
}

/** Starting a process costs several times what a small command does, so this one is lent, to one command at a time. */
export async function runCli(directory, args) {
  if (isBusy) return spawnCli(directory, args)

  const printed = { stdout: '', stderr: '' }
  const home = process.cwd()
  const restore = [capture('stdout', printed), capture('stderr', printed), ...SIGNALS.map(keepListeners)]
  isBusy = true
  process.chdir(directory)

  try {
    await runCommandLine(args)
    return { exit: process.exitCode ?? 0, ...printed }
  } finally {
    process.exitCode = undefined
    process.chdir(home)
    isBusy = false
    for (const undo of restore) undo()
  }
}

function capture(name, printed) {
  const stream = process[name]
  const { write, isTTY } = stream
  const keep = (text) => {
    printed[name] += text
    return true
  }
  Object.assign(stream, { write: keep, isTTY: false })
  return () => Object.assign(stream, { write, isTTY })
}

function keepListeners(signal) {
  const before = process.listeners(signal)
  return () => {
    for (const listener of process.listeners(signal)) {
      if (!before.includes(listener)) process.off(signal, listener)
    }
  }
}
