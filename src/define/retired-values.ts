// How a retired value is stored. A digest is short, and keeps a leaver's name out of the source's settings.
import { textsIn } from '../model/attributes'
import { distinct } from '../values/order'
import { shortDigest } from '../values/short-digest'
import { comparisonKey, localPartOf } from './comparison-key'

const ENTRY_LENGTH = 11

export function retiredEntry(value: string): string {
  return shortDigest(comparisonKey(value), ENTRY_LENGTH)
}

/** Every item of a list is retired, and an address also by its local part. */
export function retiredEntries(value: unknown): string[] {
  return textsIn(value)
    .flatMap((text) => distinct([text, localPartOf(text)]))
    .map(retiredEntry)
}

const UUID = /[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}/i

/** Such a value never comes again, so nothing need be stored or checked for it. */
export function holdsUuid(value: string): boolean {
  return value.length >= 32 && UUID.test(value)
}
