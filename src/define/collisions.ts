// Remembers how far each run of taken candidates goes, so that the 100,000th John Smith costs no more than the first.

/** The candidates that one text gives, as its counter rises. A value that is taken stays taken for the command. */
export class Run {
  /** All tries before this one are taken. */
  private firstOpen = 0
  /** Taken for everyone else, a value is still free for whoever holds it. */
  private readonly triesByHolder = new Map<object, number>()

  firstTryFor(claimant: object): number {
    return this.triesByHolder.get(claimant) ?? this.firstOpen
  }

  /** `holder` is absent for a value that is retired. */
  noteTaken(tryNumber: number, holder: object | undefined): void {
    if (tryNumber !== this.firstOpen) return

    this.firstOpen++
    if (holder && !this.triesByHolder.has(holder)) this.triesByHolder.set(holder, tryNumber)
  }
}
