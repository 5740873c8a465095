export type Attributes = Readonly<Record<string, unknown>>

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Names come from users' data, so `constructor` must not find what every object inherits. */
export function valueOf(attributes: Attributes, name: string): unknown {
  return Object.hasOwn(attributes, name) ? attributes[name] : undefined
}

/**
 * A copy to add to. V8 gives a spread copy a new hidden class for each name added, and collects those late:
 * over a whole source, they outweigh the data.
 */
export function copyOf(attributes: Attributes | undefined): Record<string, unknown> {
  return Object.assign({}, attributes)
}

/** `0` and `false` are values. Blank text and a list of nothing but blanks are not. */
export function hasValue(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== ''
  if (Array.isArray(value)) return value.some(hasValue)
  return value !== undefined && value !== null
}

export function textOf(value: unknown, separator = ','): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number' || typeof value === 'boolean') return String(value)
  if (value === undefined || value === null) return ''
  if (Array.isArray(value)) return value.map((item) => textOf(item, separator)).join(separator)
  return JSON.stringify(value)
}

/** The attribute as text, or nothing if it has no value. */
export function textIn(attributes: Attributes, name: string): string | undefined {
  const value = valueOf(attributes, name)
  return hasValue(value) ? textOf(value) : undefined
}

/** Each item of a list that has a value, or else the value itself, as text. */
export function textsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(textsIn)
  return hasValue(value) ? [textOf(value)] : []
}

/** ISC returns a list of one as a bare value, and an entitlement sometimes as an object. */
export function readList(value: unknown): string[] {
  if (!Array.isArray(value)) return value === undefined ? [] : readList([value])

  const texts = value.map((item) => textOf(isRecord(item) ? (item.id ?? item.value ?? item.name) : item))
  // A filtered list keeps spare room, which adds up over a million accounts.
  return texts.every(hasValue) ? texts : texts.filter(hasValue)
}

export function isTrue(value: unknown): boolean {
  return value === true || (typeof value === 'string' && value.trim().toLowerCase() === 'true')
}

/** A list of one is the same as its item, since ISC returns it so. */
export function areAlike(a: unknown, b: unknown): boolean {
  if (a === b) return true

  const [ours, theirs] = [readList(a), readList(b)]
  return ours.length === theirs.length && ours.every((text, at) => text === theirs[at])
}

/** The attribute's value as text, or the items of its list. */
export function itemsIn(values: Attributes, attribute: string): string[] {
  const value = valueOf(values, attribute)
  if (Array.isArray(value)) return value.filter(hasValue).map((item) => textOf(item))
  return hasValue(value) ? [textOf(value)] : []
}
