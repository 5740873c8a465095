import type { Steps } from '../../model/steps'
import { type Entry, type Matches, type Scored, type Search, rank } from '../ranking'
import { type Profile, type WeightedRules, twoDecimals } from '../weighted-rules'
import { boundFor } from './bounds'
import { SURVIVORS_AT, TILES_AT, TILE_ROWS } from './layout'
import { PlainSieve } from './plain-sieve'
import { Query } from './query'
import { RuleColumn } from './rule-column'
import type { Sieve } from './sieve'
import { simdSieve } from './simd-sieve'

/** A tile takes microseconds to sieve, and a survivor may run a template. */
const TILES_PER_STEP = 32
const VERDICTS_PER_STEP = 64

/**
 * Finds exactly what `scan` finds. It still looks at every row, but only to add up a cheap lower bound on the points
 * that each rule loses. The few rows that stay within budget are scored by the rules themselves.
 */
export class MatchIndex<Subject> {
  private readonly subjects: Subject[] = []
  private readonly ids: string[] = []
  private readonly columns: RuleColumn[] = []
  private tileBytes = 0

  constructor(
    private readonly rules: WeightedRules,
    private readonly sieve: Sieve = simdSieve() ?? new PlainSieve(),
  ) {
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
    sieve.reserve(TILES_AT)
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

  /** Finish one search before the next `search` or `add`: they share the sieve's memory. */
  *search(search: Search<Subject>): Steps<Matches<Subject>> {
    const { rules, sieve, subjects } = this
    const { bytes } = sieve
    const query = new Query(this.columns, search.newcomer, rules.threshold, bytes)
    const matches: Scored<Subject>[] = []
    const bestScores: number[] = []
    let verdicts = 0

    for (let start = 0, tile = 1; query.canMatch && start < subjects.length; start += TILE_ROWS, tile++) {
      const rows = Math.min(TILE_ROWS, subjects.length - start)
      const survivors = sieve.run(
        this.tileAt(start),
        rows,
        query.termCount,
        query.startingCost,
        Math.floor(query.budget.limit),
      )

      for (let at = SURVIVORS_AT; at < SURVIVORS_AT + 2 * survivors; at += 2) {
        const rowInTile = bytes[at]! + 256 * bytes[at + 1]!
        if (!query.staysWithinBudget(start + rowInTile, rowInTile)) continue

        const match = this.verdictOn(start + rowInTile, search)
        if (match) {
          matches.push(match)
          keepBest(bestScores, match.score, search.k)
        }
        if (++verdicts % VERDICTS_PER_STEP === 0) yield
      }

      if (survivors > 0 && bestScores.length === search.k) query.raiseBarTo(bestScores.at(-1) ?? 0)
      if (tile % TILES_PER_STEP === 0) yield
    }
    return rank(rules, matches, search, subjects.length)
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

/** Keeps the k highest scores, highest first. */
function keepBest(best: number[], score: number, k: number): void {
  const place = best.findIndex((kept) => score > kept)
  best.splice(place < 0 ? best.length : place, 0, score)
  if (best.length > k) best.pop()
}
