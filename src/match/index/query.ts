// One newcomer, made ready for the sieve.
import type { Field } from '../scorer'
import type { Profile } from '../weighted-rules'
import type { BoundContext } from './bounds'
import { Budget, asByte } from './budget'
import type { CostTables } from './cost-tables'
import type { Features } from './features'
import * as at from './layout'
import { type RuleColumn, fittingTerms } from './rule-column'
import { tablesFor } from './table-cache'

/** A rule that the sieve bounds, and its terms' numbers. */
interface Pass {
  readonly column: RuleColumn
  readonly field: Field
  readonly firstTerm: number
  readonly termCount: number
}

export class Query {
  readonly budget: Budget
  /** Of the rules that score 0 against everyone, because the newcomer has no value. */
  readonly startingCost: number
  readonly canMatch: boolean
  termCount = 0
  private readonly passes: Pass[] = []

  /** Writes the newcomer's terms to `bytes`, from `termsAt` on. */
  constructor(
    columns: readonly RuleColumn[],
    newcomer: Profile,
    threshold: number,
    private readonly bytes: Uint8Array,
    readonly termsAt: number,
  ) {
    const rules = columns
      .map((column, number) => ({ column, field: newcomer[number]! }))
      .filter(({ column: { scorer }, field }) => scorer.comparer && (field.own || !scorer.maySkip))
    this.canMatch = rules.length > 0
    this.budget = new Budget(
      threshold,
      rules.map(({ column }) => column.scorer),
    )

    const lacking = rules.filter(({ column, field }) => column.bound && !field.own)
    this.startingCost = asByte(
      lacking.reduce((sum, { column }) => sum + this.budget.costOf(column.scorer, 0), 0),
    )

    // A mandatory rule rules out whole blocks, which the later passes then skip.
    rules.sort((a, b) => Number(b.column.scorer.rule.mandatory) - Number(a.column.scorer.rule.mandatory))
    for (const { column, field } of rules) this.addPass(column, field)

    this.passes.sort((a, b) => (a.column.bound?.effort ?? 0) - (b.column.bound?.effort ?? 0))
    this.priceMissingValues()
  }

  raiseBarTo(kthBestScore: number): void {
    this.budget.raiseTo(kthBestScore)
    this.priceMissingValues()
  }

  /** Scores a survivor of the sieve, quickest rule first, and stops as soon as the true costs are over budget. */
  staysWithinBudget(row: number, rowInTile: number): boolean {
    const { bytes, budget } = this
    const { limit } = budget
    let spent = bytes[at.TOTALS_AT + rowInTile]!

    for (const { column, field, firstTerm, termCount } of this.passes) {
      for (let term = firstTerm; term < firstTerm + termCount; term++)
        spent -= bytes[at.COSTS_AT + term * at.TILE_ROWS + rowInTile]!

      spent += budget.costOf(column.scorer, column.scorer.bestScore(field, column.fieldAt(row)))
      if (spent > limit) return false
    }
    return true
  }

  private addPass(column: RuleColumn, field: Field): void {
    const { bound } = column
    if (!bound || !field.own) return

    // A value that doesn't fit gets no terms, so only its true score rules anyone out.
    const wanted = fittingTerms(bound, field.own.prepared) ?? []
    const terms = this.termCount + wanted.length <= at.MOST_TERMS ? wanted : []
    this.passes.push({ column, field, firstTerm: this.termCount, termCount: terms.length })

    const context: BoundContext = {
      termCount: terms.length,
      newcomerHasSeveralWords: bound.hasSeveralWords?.(field.own.prepared) ?? false,
      anyRowHasSeveralWords: column.anyRowHasSeveralWords,
    }
    for (const term of terms)
      this.writeTerm(column, term, tablesFor(column.scorer, bound, term.classes.length, context, this.budget))
  }

  private writeTerm(column: RuleColumn, { classes, head }: Features, tables: CostTables): void {
    const { bytes } = this
    const term = this.termsAt + this.termCount++ * at.TERM_BYTES

    writeUint32(bytes, term + at.TERM_COLUMNS, column.offset)
    writeUint32(bytes, term + at.TERM_SLOT_BYTES, column.slotBytes)
    bytes[term + at.TERM_SLOT_COUNT] = column.slotsInUse
    bytes[term + at.TERM_SIZE] = classes.length
    bytes[term + at.TERM_HEAD] = head
    bytes[term + at.TERM_CAP] = tables.cap
    bytes.set(tables.bytes, term + at.TERM_TABLES)

    const first = term + at.TERM_CLASSES
    let end = first
    for (const each of classes) {
      let entry = first
      while (entry < end && bytes[entry] !== each) entry += 2

      bytes[entry] = each
      bytes[entry + 1] = entry < end ? bytes[entry + 1]! + 1 : 1
      end = Math.max(end, entry + 2)
    }
    bytes[term + at.TERM_CLASS_COUNT] = (end - first) / 2
  }

  /** What a row without the value pays, spread over the rule's terms. */
  private priceMissingValues(): void {
    for (const {
      column: { scorer },
      firstTerm,
      termCount,
    } of this.passes) {
      const cost = asByte(this.budget.costOf(scorer, scorer.maySkip ? undefined : 0) / termCount)
      for (let term = firstTerm; term < firstTerm + termCount; term++) {
        this.bytes[this.termsAt + term * at.TERM_BYTES + at.TERM_MISSING_COST] = cost
      }
    }
  }
}

function writeUint32(bytes: Uint8Array, start: number, value: number): void {
  for (let byte = 0; byte < 4; byte++) bytes[start + byte] = value >>> (8 * byte)
}
