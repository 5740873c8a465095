import type { Steps } from '../../model/steps'
import { inChunks } from '../../values/order'
import { type Entry, type Matches, type Scored, type Search, rank } from '../ranking'
import { type Profile, type WeightedRules, twoDecimals } from '../weighted-rules'
import { boundFor } from './bounds'
import { BATCH_SIZE, MOST_TERMS, SURVIVORS_AT, TERMS_AT, TERM_BYTES, TILES_AT, TILE_ROWS } from './layout'
import { Query } from './query'
import { RuleColumn } from './rule-column'
import { newSieve } from './sieve'

/** One search under way. */
interface Hunt<Subject> {
  readonly search: Search<Subject>
  readonly query: Query
  readonly matches: Scored<Subject>[]
  /** The k highest so far, highest first. */
  readonly bestScores: number[]
}

/** A survivor may run a template, which is slow. */
const SURVIVORS_PER_STEP = 64

/**
 * Finds exactly what `scan` finds. It still looks at every row, but only to add up a cheap lower bound on the points
 * that each rule loses. The few rows that stay within budget are scored by the rules themselves.
 */
export class MatchIndex<Subject> {
  private readonly subjects: Subject[] = []
  private readonly ids: string[] = []
  private readonly columns: RuleColumn[] = []
  private readonly sieve = newSieve()
  private tileBytes = 0

  constructor(private readonly rules: WeightedRules) {
    for (const scorer of rules.scorers) {
      const column = new RuleColumn(
        scorer,
        boundFor(scorer.rule.algorithm),
        this.tileBytes,
        rules.comparesAllAccounts,
      )
      this.columns.push(column)
      this.tileBytes += column.bytesInTile
    }
    this.sieve.reserve(TILES_AT)
  }

  add({ subject, id, profile }: Entry<Subject>): void {
    const row = this.subjects.length
    const tileAt = this.tileAt(row)
    this.sieve.reserve(tileAt + this.tileBytes)

    for (const [number, column] of this.columns.entries()) {
      column.append(profile[number]!, this.sieve.bytes, tileAt + (row % TILE_ROWS))
    }
    this.subjects.push(subject)
    this.ids.push(id)
  }

  /** Finish one call before the next, and before `add`: they share the sieve's memory. */
  *search(searches: readonly Search<Subject>[]): Steps<Matches<Subject>[]> {
    const found: Matches<Subject>[] = []
    for (const batch of inChunks(searches, BATCH_SIZE)) found.push(...(yield* this.searchBatch(batch)))
    return found
  }

  private *searchBatch(batch: readonly Search<Subject>[]): Steps<Matches<Subject>[]> {
    const { rules, sieve, subjects } = this
    const hunts = batch.map((search, number): Hunt<Subject> => {
      const termsAt = TERMS_AT + number * MOST_TERMS * TERM_BYTES
      const query = new Query(this.columns, search.newcomer, rules.threshold, sieve.bytes, termsAt)
      return { search, query, matches: [], bestScores: [] }
    })
    const hopeful = hunts.filter(({ query }) => query.canMatch)

    for (let start = 0; start < subjects.length; start += TILE_ROWS) {
      const rows = Math.min(TILE_ROWS, subjects.length - start)
      for (const hunt of hopeful) {
        const { termsAt, termCount, startingCost, budget } = hunt.query
        const survivors = sieve.run(
          this.tileAt(start),
          rows,
          termsAt,
          termCount,
          startingCost,
          Math.floor(budget.limit),
        )
        if (survivors > 0) yield* this.judge(hunt, start, survivors)
      }
      yield
    }
    return hunts.map(({ matches, search }) => rank(rules, matches, search, subjects.length))
  }

  /** Scores the survivors of the tile that starts at that row, and then raises the bar, but never past a link's rival. */
  private *judge(
    { search, query, matches, bestScores }: Hunt<Subject>,
    start: number,
    survivors: number,
  ): Steps {
    const { bytes } = this.sieve
    const matchesBefore = matches.length

    for (let number = 0; number < survivors; number++) {
      if ((number + 1) % SURVIVORS_PER_STEP === 0) yield

      const rowInTile = bytes[SURVIVORS_AT + 2 * number]! + 256 * bytes[SURVIVORS_AT + 2 * number + 1]!
      const row = start + rowInTile
      const match = query.staysWithinBudget(row, rowInTile) ? this.verdictOn(row, search) : undefined
      if (!match) continue

      matches.push(match)
      keepBest(bestScores, match.score, search.k)
    }
    if (matches.length > matchesBefore && bestScores.length === search.k)
      query.raiseBarTo(Math.min(bestScores.at(-1) ?? 0, this.rules.linkScore))
  }

  /** By the rules' own arithmetic, never by the scaled costs. A forbidden pair must not raise the bar. */
  private verdictOn(row: number, { newcomer, isAllowed }: Search<Subject>): Scored<Subject> | undefined {
    const subject = this.subjects[row] as Subject
    if (isAllowed && !isAllowed(subject)) return undefined

    const profile: Profile = this.columns.map((column) => column.fieldAt(row))
    const score = this.rules.matchScore(newcomer, profile)
    return score === undefined
      ? undefined
      : { entry: { subject, id: this.ids[row]!, profile }, score: twoDecimals(score) }
  }

  private tileAt(row: number): number {
    return TILES_AT + Math.floor(row / TILE_ROWS) * this.tileBytes
  }
}

function keepBest(best: number[], score: number, k: number): void {
  const place = best.findIndex((kept) => score > kept)
  best.splice(place < 0 ? best.length : place, 0, score)
  if (best.length > k) best.pop()
}
