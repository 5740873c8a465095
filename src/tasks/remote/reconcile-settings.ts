// Brings a tenant's changes into a config file, and keeps the user's own.
import { isDeepStrictEqual } from 'node:util'
import type { Attributes } from '../../model/attributes'
import { type SettingChange, changedSettings } from '../../workspace/settings-changes'
import { portableSettings } from './portable-settings'

export interface ReconciledSettings {
  /** To make in the file. */
  readonly taken: readonly SettingChange[]
  /** The tenant's changes to settings that the user changed too. The file's values stay. */
  readonly contested: readonly SettingChange[]
}

/** Their order means nothing, and a lost card would merge or double a person. So both sides' cards count. */
const SETS_OF_CARDS = ['keepApart', 'keepTogether']

export function reconcileSettings(
  lastSeen: Attributes,
  file: Attributes,
  inTenant: Attributes,
): ReconciledSettings {
  const own = portableSettings(file)
  const taken: SettingChange[] = []
  const contested: SettingChange[] = []

  for (const change of changedSettings(lastSeen, inTenant)) {
    const { key, before, after } = change
    const written = own[key] ?? null

    if (isDeepStrictEqual(written, after)) continue
    if (isDeepStrictEqual(written, before)) taken.push(change)
    else if (SETS_OF_CARDS.includes(key))
      taken.push({ key, before: written, after: cardsOfBoth(written, change) })
    else contested.push(change)
  }
  return { taken, contested }
}

export function cardsIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

export function cardsMissingFrom(others: unknown, cards: unknown): unknown[] {
  return cardsIn(cards).filter((card) => !cardsIn(others).some((other) => isDeepStrictEqual(other, card)))
}

function cardsOfBoth(written: unknown, { before, after }: SettingChange): unknown[] {
  const kept = cardsMissingFrom(cardsMissingFrom(after, before), written)
  return [...kept, ...cardsMissingFrom(kept, cardsMissingFrom(before, after))]
}
