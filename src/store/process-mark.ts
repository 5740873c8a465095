// Names a process in a lock or a temporary folder, so that a later command can tell whether it still runs.
import { readFileSync } from 'node:fs'

/** Its id and, where the system tells it, its start time: an id alone is given out again. */
export function ownMark(): string {
  const started = statusOf(process.pid)?.started
  return started ? `${process.pid}-${started}` : String(process.pid)
}

export function processIdIn(mark: string): number {
  return Number(mark.split('-')[0])
}

export function isAnotherRunningProcess(mark: string): boolean {
  const id = processIdIn(mark)
  // In a container, each command can get the id that the killed one had.
  if (!(id > 0) || id === process.pid) return false

  const status = statusOf(id)
  const started = mark.split('-')[1]
  if (status) return !status.isZombie && (!started || started === status.started)

  try {
    return process.kill(id, 0)
  } catch (error) {
    return (error as { code?: string }).code === 'EPERM'
  }
}

/** Only Linux has this. A killed process stays a zombie until its parent asks after it. */
function statusOf(id: number): { isZombie: boolean; started: string | undefined } | undefined {
  try {
    const line = readFileSync(`/proc/${id}/stat`, 'utf8')
    const fields = line.slice(line.lastIndexOf(')') + 2).split(' ')
    return { isZombie: fields[0] === 'Z', started: fields[19] }
  } catch {
    return undefined
  }
}
