import type { Field, Scorer } from '../scorer'
import type { Bound } from './bounds'
import type { Features } from './features'
import { CLASSES_COLUMN, HEAD_COLUMN, OVERSIZE, SIZE_COLUMN, TILE_ROWS } from './layout'

/** Slots for the values of a person's accounts, under `matchAllAccounts`. */
const MORE_SLOTS = 2

/** One rule's values for every row: their texts, to score, and their features, in the sieve's memory. */
export class RuleColumn {
  readonly slotBytes: number
  readonly bytesInTile: number
  /** The most slots that any row fills. */
  slotsInUse = 1
  anyRowHasSeveralWords = false

  /** Mostly just the row's own text. Prepared values would take many times the memory. */
  private readonly texts: (string | undefined | { own: string | undefined; all: string[] })[] = []
  private readonly slots: number

  constructor(
    readonly scorer: Scorer,
    readonly bound: Bound | undefined,
    /** Where its first slot starts in a tile. */
    readonly offset: number,
    holdsSeveralValues: boolean,
  ) {
    this.slots = bound ? bound.slots + (holdsSeveralValues ? MORE_SLOTS : 0) : 0
    this.slotBytes = (CLASSES_COLUMN + (bound?.classCount ?? 0)) * TILE_ROWS
    this.bytesInTile = this.slots * this.slotBytes
  }

  /** `rowAt` is the row's place in its tile's first column. */
  append(field: Field, bytes: Uint8Array, rowAt: number): void {
    const { own, all } = field
    this.texts.push(
      all.length === (own ? 1 : 0) ? own?.text : { own: own?.text, all: all.map(({ text }) => text) },
    )

    const { bound } = this
    if (!bound) return

    const terms: Features[] = []
    let isBounded = true
    for (const { prepared } of all) {
      this.anyRowHasSeveralWords ||= bound.hasSeveralWords?.(prepared) ?? false
      const ofValue = fittingTerms(bound, prepared)
      isBounded &&= ofValue !== undefined
      // A value with no features scores 0, so any other, or none, stands in for it safely.
      for (const term of ofValue ?? []) if (term.classes.length > 0) terms.push(term)
    }

    if (isBounded && terms.length <= this.slots) this.write(terms, bytes, rowAt + this.offset)
    else bytes[rowAt + this.offset + SIZE_COLUMN] = OVERSIZE
  }

  fieldAt(row: number): Field {
    const texts = this.texts[row]
    return typeof texts === 'object' ? this.scorer.fieldOf(texts.own, texts.all) : this.scorer.fieldOf(texts)
  }

  private write(terms: readonly Features[], bytes: Uint8Array, firstSlot: number): void {
    let slot = firstSlot
    for (const { classes, head } of terms) {
      bytes[slot + SIZE_COLUMN] = classes.length
      bytes[slot + HEAD_COLUMN * TILE_ROWS] = head
      for (const each of classes) bytes[slot + (CLASSES_COLUMN + each) * TILE_ROWS]!++
      slot += this.slotBytes
    }
    this.slotsInUse = Math.max(this.slotsInUse, terms.length)
  }
}

/** Nothing if the value has no bound, or more features than a byte can count. */
export function fittingTerms(bound: Bound, prepared: unknown): Features[] | undefined {
  const terms = bound.termsOf(prepared)
  return terms?.every(({ classes }) => classes.length < OVERSIZE) ? terms : undefined
}
