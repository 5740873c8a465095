// Lets one command at a time change the counters and the lists of values, across processes and servers.
// ISC has no compare-and-set. So each command writes a claim under a key of its own, and reads the source back:
// of two at once, at least one sees the other's claim, and withdraws its own.
import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { WireSource } from '../isc/wire'
import { type Attributes, isRecord, textOf } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { MINUTE_MS } from '../values/dates'
import type { Applying } from './applying'

const KEY_PREFIX = 'fusionClaim_'
/** An older claim is a dead command's. Its holder gives up after half of this. */
const LIFETIME_MS = 2 * MINUTE_MS
const MOST_TRIES = 8
const SHORTEST_PAUSE_MS = 20
const LONGEST_PAUSE_MS = 8000

export interface Claimant {
  readonly sourceId: string
  readonly reread: () => Promise<WireSource>
  /** It holds the lock, so any other aggregation's claim is a dead one's. */
  readonly holdsLock?: boolean
}

/** `changesTo` is given the source as it is while the claim is held. Its changes are written as the claim is given up. */
export async function withClaim(
  applying: Applying,
  claimant: Claimant,
  changesTo: (source: WireSource) => Attributes | Promise<Attributes>,
): Promise<void> {
  const { writer, signal } = applying
  const { sourceId, reread, holdsLock = false } = claimant
  const key = KEY_PREFIX + randomBytes(8).toString('hex')

  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const claimedAt = Date.now()
    let isSaved = false
    try {
      await writer.setConnectorAttributes(sourceId, {
        [key]: { at: new Date(claimedAt).toISOString(), holdsLock },
      })
      const source = await reread()
      const claims = Object.entries(source.connectorAttributes ?? {}).filter(([name]) =>
        name.startsWith(KEY_PREFIX),
      )
      const live = claims.filter(([name, claim]) => name === key || isLive(claim, holdsLock))

      if (live.length === 1 && live[0]?.[0] === key) {
        const changes = await changesTo(source)
        if (Date.now() - claimedAt > LIFETIME_MS / 2) continue
        await writer.changeSettings(sourceId, {
          ...changes,
          ...Object.fromEntries(claims.map(([name]) => [name, undefined])),
        })
        isSaved = true
        return
      }
    } finally {
      // If this fails too, the claim runs out.
      if (!isSaved)
        await writer.changeSettings(sourceId, { [key]: undefined }, { outlivesAbort: true }).catch(() => {})
    }

    const roundMs = Math.max(SHORTEST_PAUSE_MS, Date.now() - claimedAt)
    await sleep(Math.random() * Math.min(LONGEST_PAUSE_MS, roundMs * 2 ** tries), undefined, { signal })
  }
  throw new FusionError(
    'refused',
    'Other commands keep issuing values for this source, or one died doing so. Nothing was sent: run it again in two minutes.',
  )
}

function isLive(claim: unknown, holdsLock: boolean): boolean {
  if (!isRecord(claim) || (holdsLock && claim.holdsLock === true)) return false
  return Date.now() - Date.parse(textOf(claim.at)) < LIFETIME_MS
}
