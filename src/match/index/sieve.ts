/** Finds the rows that may still match. It owns the memory that layout.ts describes. */
export interface Sieve {
  /** A new array after each `reserve`. */
  readonly bytes: Uint8Array
  /** Makes the memory at least this long. New bytes are zero. */
  reserve(length: number): void
  /** Lists the rows of the tile whose costs add up to no more than the budget, and gives their number. */
  run(
    tileAt: number,
    rows: number,
    termsAt: number,
    termCount: number,
    startingCost: number,
    budget: number,
  ): number
}
