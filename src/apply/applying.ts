import pMap from 'p-map'
import type { Config } from '../config/config'
import type { Mailer } from '../isc/mailer'
import type { IscReader } from '../isc/reader'
import type { IscWriter } from '../isc/writer'
import { messageOf } from '../model/fusion-error'
import type { Log } from '../model/log'
import type { Progress } from '../model/steps'

/** What every write works with. */
export interface Applying {
  readonly reader: IscReader
  readonly writer: IscWriter
  readonly mailer: Mailer
  readonly config: Config
  readonly log: Log
  readonly signal: AbortSignal
  readonly progress: (progress: Progress) => void
}

export interface Chore<Item> {
  task: string
  write: (item: Item) => Promise<void>
  /** Says what did not happen, and what follows from that. */
  onFailure: (item: Item) => string
  level?: 'error' | 'warn'
}

/** For writes that the next run makes up for, so that a failure only logs. Gives the items that succeeded. */
export async function tryEach<Item>(
  applying: Applying,
  items: readonly Item[],
  chore: Chore<Item>,
): Promise<Item[]> {
  const { config, log, signal, progress } = applying
  const failed = new Set<Item>()
  let done = 0

  await pMap(
    items,
    async (item) => {
      try {
        await chore.write(item)
      } catch (error) {
        signal.throwIfAborted()
        failed.add(item)
        log[chore.level ?? 'warn'](`${chore.onFailure(item)} ${messageOf(error)}`)
      }
      progress({ task: chore.task, done: ++done, total: items.length })
    },
    { concurrency: config.maxConcurrentRequests },
  )
  return items.filter((item) => !failed.has(item))
}

/** For a step that the run can do without. `failure` says what did not happen. */
export async function orWarn(
  { log, signal }: Pick<Applying, 'log' | 'signal'>,
  failure: string,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await work()
  } catch (error) {
    signal.throwIfAborted()
    log.warn(`${failure} ${messageOf(error)}`)
  }
}
