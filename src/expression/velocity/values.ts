// How values look from inside a template.
import { isValidDate } from '../../values/dates'
import { type Budget, assertDepth } from '../limits'

/** A variable that is called, as `$isUnique(x)` is. */
export class Callable {
  constructor(readonly call: (args: unknown[]) => unknown) {}
}

/** An object of the host's, such as a transform's `$identity`. It answers for its own members. */
export abstract class Bean {
  abstract property(name: string): unknown
  abstract call(name: string, args: unknown[]): unknown
}

export type Primitive = string | number | boolean

export function isPrimitive(value: unknown): value is Primitive {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}

export function isMap(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || prototype === Object.prototype
}

/** The printed form: `[a, b]` for a list and `{k=v}` for a map. Nothing if any part is unresolved. */
export function display(value: unknown, budget: Budget, depth = 0): string | undefined {
  if (isPrimitive(value)) return String(value)
  if (value instanceof Date) return isoText(value)
  if (!Array.isArray(value) && !isMap(value)) return undefined

  assertDepth(depth)
  const parts: string[] = []
  let length = 0
  for (const [key, item] of Object.entries(value)) {
    const text = item === null ? '' : display(item, budget, depth + 1)
    if (text === undefined) return undefined
    parts.push(Array.isArray(value) ? text : `${key}=${text}`)
    length += text.length
    budget.step()
  }
  budget.allowLength(length)
  return Array.isArray(value) ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`
}

export function joinList(list: readonly unknown[], separator: string, budget: Budget): string {
  const parts = list.map((item) => display(item, budget) ?? '')
  budget.allowLength(parts.reduce((length, part) => length + part.length + separator.length, 0))
  return parts.join(separator)
}

/** What operators and string methods work on. JavaScript's own conversion would have no limits. */
export function toPrimitive(value: unknown, budget: Budget): Primitive | undefined {
  if (isPrimitive(value)) return value
  return Array.isArray(value) ? joinList(value, ',', budget) : display(value, budget)
}

export function isoText(date: Date): string {
  if (!isValidDate(date)) throw new Error('a date is not valid')
  return date.toISOString()
}
