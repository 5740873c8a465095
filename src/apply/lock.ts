// One aggregation at a time. ISC has no compare-and-set, so this narrows the window without closing it:
// the lock is written with a token, read back, and checked again before anything is changed or sent.
import { randomUUID } from 'node:crypto'
import { STATE_KEYS } from '../config/settings/table'
import type { WireSource } from '../isc/wire'
import { type Attributes, isRecord, isTrue, textOf } from '../model/attributes'
import { FusionError, messageOf } from '../model/fusion-error'
import { MINUTE_MS } from '../values/dates'
import { type Applying, orWarn } from './applying'

const HEARTBEAT_MS = MINUTE_MS
const STALE_AFTER_MINUTES = 5
const FREE = { [STATE_KEYS.lock]: false, [STATE_KEYS.lockHolder]: false }

/** Another run is at work, which is no cause for an alarm. */
export class LockedError extends FusionError {
  constructor(message: string) {
    super('refused', message)
  }
}

export interface Lock {
  /** The source as it was once the lock was taken. */
  readonly source: WireSource
  /** The source as it is now. Fails if another run has taken the lock. */
  reread(): Promise<WireSource>
}

/** What `work` gives is saved with the lock's release, which costs no call of its own. */
export async function withLock(
  applying: Applying,
  sourceId: string,
  work: (lock: Lock) => Promise<Attributes>,
): Promise<void> {
  const { reader, writer, config, log } = applying
  const read = () => reader.source(sourceId)
  if (!config.concurrencyCheckEnabled) {
    const left = await work({ source: await read(), reread: read })
    if (Object.keys(left).length === 0) return
    return orWarn(applying, `${Object.keys(left).join(' and ')} could not be saved.`, () =>
      writer.setConnectorAttributes(sourceId, left),
    )
  }

  await refuseIfLocked(applying, await read())
  const token = randomUUID()
  const signed = () => ({ [STATE_KEYS.lockHolder]: { token, heartbeat: new Date().toISOString() } })

  async function reread(): Promise<WireSource> {
    const source = await read()
    if (holderOf(source)?.token === token) return source
    throw lockLost()
  }

  let heartbeat: Promise<void> | undefined
  const timer = setInterval(() => {
    heartbeat ??= reread()
      .then(() => writer.setConnectorAttributes(sourceId, signed()))
      .catch((error: unknown) => log.warn(`The lock's heartbeat was not written. ${messageOf(error)}`))
      .finally(() => (heartbeat = undefined))
  }, HEARTBEAT_MS)

  let wasLost: boolean
  let left: Attributes = {}
  try {
    await writer.setConnectorAttributes(sourceId, { [STATE_KEYS.lock]: true, ...signed() })
    left = await work({ source: await reread(), reread })
  } finally {
    clearInterval(timer)
    await heartbeat
    wasLost = (await release(applying, sourceId, token, left)) === 'lost'
  }
  // The other run did not see our accounts, and gives the same people other ids. Only one of the two may succeed.
  if (wasLost) throw lockLost()
}

function lockLost(): FusionError {
  return new FusionError(
    'refused',
    'Another aggregation of this source has taken the lock, so this one stops. Let that one finish.',
  )
}

function holderOf({
  connectorAttributes = {},
}: WireSource): { token: string; heartbeat: number } | undefined {
  if (!isTrue(connectorAttributes[STATE_KEYS.lock])) return undefined

  const holder = connectorAttributes[STATE_KEYS.lockHolder]
  if (!isRecord(holder)) return { token: '', heartbeat: 0 }
  return { token: textOf(holder.token), heartbeat: Date.parse(textOf(holder.heartbeat)) || 0 }
}

async function refuseIfLocked({ writer, log }: Applying, source: WireSource): Promise<void> {
  const holder = holderOf(source)
  if (!holder) return

  if (Date.now() - holder.heartbeat < STALE_AFTER_MINUTES * MINUTE_MS) {
    throw new LockedError(
      `Another aggregation of this source is in progress. Let it finish. If it has died, its lock goes stale after ${STALE_AFTER_MINUTES} minutes.`,
    )
  }

  if (holder.heartbeat > 0) {
    const time = new Date(holder.heartbeat).toISOString()
    return log.error(
      `The last aggregation died: it gave no sign after ${time}. This one takes its lock over. If that recurs, see docs/limits.md on memory.`,
    )
  }

  // An older connector writes no heartbeat, so it may still be running. Failing once leaves that to a person.
  await writer.setConnectorAttributes(source.id, FREE)
  throw new FusionError(
    'refused',
    'An earlier aggregation did not end cleanly, and left its lock. The lock is now cleared. Check that none is running, and aggregate again.',
  )
}

async function release(
  { reader, writer, log }: Applying,
  sourceId: string,
  token: string,
  left: Attributes,
): Promise<'released' | 'lost' | 'stuck'> {
  try {
    const source = await reader.source(sourceId, { outlivesAbort: true })
    if (holderOf(source)?.token !== token) return 'lost'

    await writer.setConnectorAttributes(sourceId, { ...FREE, ...left }, { outlivesAbort: true })
    return 'released'
  } catch (error) {
    log.warn(
      `The lock was not released. After ${STALE_AFTER_MINUTES} minutes, a run will take it over. ${messageOf(error)}`,
    )
    return 'stuck'
  }
}
