import { LARGEST_OUTPUT_BYTES } from '../../plan/fusion-account'
import { shorten } from '../../values/text'

const CHARACTERS_PER_ITEM = 10

/** Cuts a row's lists and long texts until ISC will take it, and marks it `truncated`. */
export function withinRowLimit(row: object): object {
  let json = JSON.stringify(row)
  if (Buffer.byteLength(json) <= LARGEST_OUTPUT_BYTES) return row

  for (let items = 1024; items >= 1 && Buffer.byteLength(json) > LARGEST_OUTPUT_BYTES; items /= 2) {
    json = JSON.stringify({ ...row, truncated: true }, (_key, value: unknown) => {
      if (typeof value === 'string') return shorten(value, Math.max(255, items * CHARACTERS_PER_ITEM))
      return Array.isArray(value) ? (value as unknown[]).slice(0, items) : value
    })
  }
  return JSON.parse(json) as object
}
