import { hasValue, textOf } from '../model/attributes'

/** Directories treat these spellings as one value, so we do too. */
export function comparisonKey(value: string): string {
  return value
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/^(smtp|sip):/, '')
}

/** The values of one unique attribute that are in use, and who holds each. */
export class TakenValues {
  private readonly holders = new Map<string, object>()

  /** The first to reserve a value holds it. Every item of a list counts. */
  reserve(value: unknown, holder: object): void {
    for (const item of [value].flat().filter(hasValue)) {
      const key = comparisonKey(textOf(item))
      if (!this.holders.has(key)) this.holders.set(key, holder)
    }
  }

  isFreeFor(value: string, claimant: object): boolean {
    return (this.holders.get(comparisonKey(value)) ?? claimant) === claimant
  }
}
