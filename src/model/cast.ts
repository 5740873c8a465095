import { hasValue, isTrue, textOf } from './attributes'
import type { SchemaAttribute } from './schema'

type Scalar = string | number | boolean

export type WireValue = Scalar | Scalar[] | null

/** A value in the type that the schema gives its attribute. */
export function cast(value: unknown, { type, multi }: SchemaAttribute): WireValue {
  if (!hasValue(value)) return null

  if (!Array.isArray(value)) return multi ? [castScalar(value, type)] : castScalar(value, type)
  const items = value.filter(hasValue)
  return multi ? items.map((item) => castScalar(item, type)) : castScalar(textOf(items, ', '), type)
}

function castScalar(value: unknown, type: string): Scalar {
  switch (type.toLowerCase()) {
    case 'boolean':
      return typeof value === 'number' ? value !== 0 : isTrue(value)
    case 'int':
    case 'long':
      return Number.isFinite(Number(value)) ? Number(value) : 0
    default:
      return textOf(value)
  }
}
