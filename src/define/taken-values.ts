import { hasValue, textOf } from '../model/attributes'
import { comparisonKey } from './comparison-key'
import { retiredEntry } from './retired-values'

/** The values of one unique attribute that are in use, and who holds each. */
export class TakenValues {
  private readonly holders = new Map<string, object>()

  /** `retired` are stored entries. Such a value is free only for someone who still holds it. */
  constructor(private readonly retired: ReadonlySet<string>) {}

  /** The first to reserve a value holds it. Every item of a list counts. */
  reserve(value: unknown, holder: object): void {
    if (Array.isArray(value)) {
      for (const item of value) this.reserve(item, holder)
    } else if (hasValue(value)) {
      const key = comparisonKey(textOf(value))
      if (!this.holders.has(key)) this.holders.set(key, holder)
    }
  }

  /** For a value that the claimant would like to have, and does not hold yet. */
  reserveIfFree(value: unknown, claimant: object): void {
    if (Array.isArray(value)) {
      for (const item of value) this.reserveIfFree(item, claimant)
    } else if (hasValue(value) && this.isFreeFor(textOf(value), claimant)) {
      this.reserve(value, claimant)
    }
  }

  holderOf(value: string): object | undefined {
    return this.holders.get(comparisonKey(value))
  }

  isFreeFor(value: string, claimant: object): boolean {
    const holder = this.holderOf(value)
    if (holder) return holder === claimant
    return this.retired.size === 0 || !this.retired.has(retiredEntry(value))
  }
}
