// The ways of making one value out of several accounts' values.
import { hasValue, textOf } from '../model/attributes'
import { compareText, distinct } from '../values/order'

export type Merge = 'first' | 'source' | 'list' | 'concatenate' | 'mainAccount' | 'originAccount'

/** What `concatenate` writes, here or in an upstream Fusion source. JSON and `Nurse [nights]` don't fit. */
const BRACKETED = /^\[[^\s"{[\]][^[\]]*\]( \[[^\s"{[\]][^[\]]*\])*$/

export function takesFirst(how: Merge): boolean {
  return how !== 'list' && how !== 'concatenate'
}

/** No other account fills a gap. */
export function readsOneAccount(how: Merge | undefined): boolean {
  return how === 'mainAccount' || how === 'originAccount'
}

/** `values` all have a value, and are in the order of preference. */
export function merge(how: Merge, values: readonly unknown[]): unknown {
  const first = values[0]
  if (first === undefined) return undefined
  if (takesFirst(how)) return firstItemOf(first)

  const items = distinct(values.flatMap(itemsOf)).sort(compareText)
  return how === 'list' ? items : items.map((item) => `[${item}]`).join(' ')
}

export function firstItemOf(value: unknown): unknown {
  return typeof value === 'string' && value.includes('[') ? itemsOf(value)[0] : value
}

function itemsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.filter(hasValue).flatMap(itemsOf)

  const text = textOf(value)
  const trimmed = text.trim()
  return trimmed.startsWith('[') && BRACKETED.test(trimmed) ? trimmed.slice(1, -1).split('] [') : [text]
}
