import { STATE_KEYS } from '../config/settings/table'
import { retiredEntries } from '../define/retired-values'
import type { WireSource } from '../isc/wire'
import { type Attributes, isRecord, readList, valueOf } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import { distinct } from '../values/order'
import type { Applying } from './applying'

type Retiring = Pick<Plan, 'snapshot' | 'retired' | 'issued'>

/** Must succeed before an account goes out changed, or is left out. `fresh` was read just now. */
export async function saveRetiredValues(
  { writer }: Applying,
  fresh: WireSource,
  plan: Retiring,
): Promise<void> {
  const stored = fresh.connectorAttributes?.[STATE_KEYS.retired]
  const current = isRecord(stored) ? stored : {}
  refuseIfRetiredMeanwhile(plan, current)

  const grown = [...plan.retired].flatMap(([name, entries]) => {
    const known = distinct(readList(valueOf(current, name)))
    const merged = distinct([...known, ...entries])
    return merged.length > known.length ? [[name, merged] as const] : []
  })
  if (grown.length === 0) return

  await writer.setConnectorAttributes(fresh.id, {
    [STATE_KEYS.retired]: { ...current, ...Object.fromEntries(grown) },
  })
}

function refuseIfRetiredMeanwhile({ snapshot, issued }: Retiring, current: Attributes): void {
  for (const [name, values] of issued) {
    const before = new Set(readList(valueOf(snapshot.state.retired, name)))
    const since = new Set(readList(valueOf(current, name)).filter((entry) => !before.has(entry)))

    if (since.size > 0 && retiredEntries(values).some((entry) => since.has(entry))) {
      throw new FusionError(
        'refused',
        `Another command retired a value of "${name}" that this one was about to issue. Nothing was sent: run it again.`,
      )
    }
  }
}
