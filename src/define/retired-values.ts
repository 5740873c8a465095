// How a retired value is stored. A digest is short, and keeps a leaver's name out of the source's settings.
import { createHash } from 'node:crypto'
import { textsIn } from '../model/attributes'
import { distinct } from '../values/order'
import { comparisonKey, localPartOf } from './comparison-key'

const ENTRY_LENGTH = 11

export function retiredEntry(value: string): string {
  return createHash('sha256').update(comparisonKey(value)).digest('base64url').slice(0, ENTRY_LENGTH)
}

/** Every item of a list is retired, and an address also by its local part. */
export function retiredEntries(value: unknown): string[] {
  return textsIn(value)
    .flatMap((text) => distinct([text, localPartOf(text)]))
    .map(retiredEntry)
}
