import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { onTestFinished } from 'vitest'

/** Starts a Node server for the length of the test, and waits for a line of its output. */
export async function startServer(args, readyLine, options = {}) {
  // Its own process group, so that whatever it starts ends with it.
  const child = spawn(process.execPath, args, {
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
    ...options,
  })
  onTestFinished(() => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-Number(child.pid), 'SIGKILL')
  })

  for await (const line of createInterface({ input: child.stdout })) {
    const match = readyLine.exec(line)
    if (!match) continue
    child.stdout.resume()
    return { child, match }
  }
  throw new Error(`${args.join(' ')} ended before it was ready`)
}
