// How two configs differ, as they are written.
import { isDeepStrictEqual } from 'node:util'
import { type Attributes, isRecord, valueOf } from '../model/attributes'
import { compareText, distinct } from '../values/order'

/** A top-level key. Null stands for absent. */
export interface SettingChange {
  readonly key: string
  readonly before: unknown
  readonly after: unknown
}

/** By key. The order of an object's keys is no difference; that of a list is one. */
export function changedSettings(before: Attributes, after: Attributes): SettingChange[] {
  return changedMembers(before, after).sort((a, b) => compareText(a.key, b.key))
}

/** A line for each value that differs: `+` is added, `-` removed and `~` changed. */
export function describeSettingChanges(changes: readonly SettingChange[]): string[] {
  return changes.flatMap(({ key, before, after }) => describe(key, before, after))
}

function changedMembers(before: Attributes, after: Attributes): SettingChange[] {
  return distinct([...Object.keys(before), ...Object.keys(after)])
    .map((key) => ({ key, before: valueOf(before, key) ?? null, after: valueOf(after, key) ?? null }))
    .filter((member) => !isDeepStrictEqual(member.before, member.after))
}

function describe(path: string, before: unknown, after: unknown): string[] {
  if (isRecord(before) && isRecord(after)) {
    return changedMembers(before, after).flatMap((member) =>
      describe(`${path}.${member.key}`, member.before, member.after),
    )
  }
  if (isCardList(before ?? []) && isCardList(after ?? []) && !isDeepStrictEqual(before ?? [], after ?? []))
    return describeCards(path, (before ?? []) as Attributes[], (after ?? []) as Attributes[])

  if (before === null) return [`+ ${path}: ${JSON.stringify(after)}`]
  if (after === null) return [`- ${path}: ${JSON.stringify(before)}`]
  return [`~ ${path}: ${JSON.stringify(before)} -> ${JSON.stringify(after)}`]
}

function isCardList(value: unknown): boolean {
  return Array.isArray(value) && value.every(isRecord)
}

/** Cards that are in both lists are set aside first, so that one more card does not shift all the others. */
function describeCards(path: string, before: readonly Attributes[], after: readonly Attributes[]): string[] {
  const [gone, come] = [cardsMissingFrom(after, before), cardsMissingFrom(before, after)]
  if (gone.length === 0 && come.length === 0) return [`~ ${path}: the same cards, in another order`]

  const changed = come.flatMap(({ at, card }) => {
    const earlier = gone.findIndex((other) => titleOf(other.card) === titleOf(card))
    return describe(`${path}[${at}]`, earlier < 0 ? null : gone.splice(earlier, 1)[0]?.card, card)
  })
  return [...gone.flatMap(({ at, card }) => describe(`${path}[${at}]`, card, null)), ...changed]
}

/** What a card is about, by which a changed one is told from a new one. */
function titleOf(card: Attributes): unknown {
  return card.name ?? card.newAttribute ?? card.attribute ?? card.account ?? card.fold
}

function cardsMissingFrom(others: readonly Attributes[], cards: readonly Attributes[]) {
  const unpaired = [...others]
  return cards.flatMap((card, at) => {
    const twin = unpaired.findIndex((other) => isDeepStrictEqual(other, card))
    if (twin < 0) return [{ at, card }]

    unpaired.splice(twin, 1)
    return []
  })
}
