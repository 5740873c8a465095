import type { ManagedSource } from '../model/accounts'
import { textIn } from '../model/attributes'
import { splitKey } from '../model/ids'
import type { Person } from './person'

/**
 * The source id of each account that the person has lost.
 * A raw id names no source, and a key names none of today's if its source was deleted and made again.
 * Either counts for a source that the stored `sources` names, and that is otherwise unaccounted for.
 */
export function sourcesOfLost(
  { stored, accounts, departed, lost }: Person,
  sources: readonly ManagedSource[],
): string[] {
  const ofKeys = lost
    .flatMap((reference) => splitKey(reference)?.sourceId ?? [])
    .filter((sourceId) => sources.some(({ id }) => id === sourceId))
  if (ofKeys.length === lost.length) return ofKeys

  const named = textIn(stored?.attributes ?? {}, 'sources') ?? ''
  const accountedFor = [...ofKeys, ...[...accounts, ...departed].map(({ source }) => source.id)]
  const emptied = sources.filter(({ id, name }) => named.includes(`[${name}]`) && !accountedFor.includes(id))
  return [...ofKeys, ...emptied.map(({ id }) => id)]
}
