// Squeezes a term's cost, which depends on two numbers, into tables of 16 bytes that one instruction can read.
//
// With x features only in the term and y only in the row, the sieve charges `cap` if y ≥ cappedFrom[x], and
// otherwise forTerm[x] + forRow[y]. The tables are found by trying every x and y, so they never overcharge.
import type { Overlap } from './bounds'
import { HIGHEST_COST, LAST_INDEX, OVERSIZE, TABLE_BYTES } from './layout'

export interface CostTables {
  /** The most that the term can cost a row that has a value. */
  readonly cap: number
  /** `forTerm`, `forRow` and `cappedFrom` without a shared first character, then with one. */
  readonly bytes: Uint8Array
}

/** The least cost for each x and y. Infinity where no pair can be. */
type Grid = number[][]

const INDEXES = Array.from({ length: TABLE_BYTES }, (_, index) => index)

export function costTables(size: number, costOf: (overlap: Overlap) => number): CostTables {
  const grids = [false, true].map((hasHead) => gridOf(size, hasHead, costOf))
  const cap = Math.max(0, ...grids.flat(2).filter(Number.isFinite))
  return { cap, bytes: Uint8Array.from(grids.flatMap((grid) => tablesOf(grid, cap))) }
}

function gridOf(size: number, hasHead: boolean, costOf: (overlap: Overlap) => number): Grid {
  const grid = INDEXES.map(() => INDEXES.map(() => Infinity))

  for (let shared = 0; shared <= size; shared++) {
    const row = grid[Math.min(size - shared, LAST_INDEX)]!
    for (let rowSize = Math.max(1, shared); rowSize < OVERSIZE; rowSize++) {
      const y = Math.min(rowSize - shared, LAST_INDEX)
      row[y] = Math.min(row[y]!, costOf({ size, rowSize, shared, hasHead }))
    }
  }
  return grid
}

function tablesOf(grid: Grid, cap: number): number[] {
  const cappedFrom = grid.map((row) => row.map((cost) => cost < cap).lastIndexOf(true) + 1)
  const uncapped = grid.map((row, x) => row.map((cost, y) => (y < cappedFrom[x]! ? cost : Infinity)))

  // Which table takes its share first matters, and the better order differs from one algorithm to another.
  const termFirst = split(uncapped)
  const rowFirst = split(transposed(uncapped)).reverse() as [number[], number[]]
  const best = worth(uncapped, termFirst) >= worth(uncapped, rowFirst) ? termFirst : rowFirst
  return [...best.flat(), ...cappedFrom]
}

/** The first table takes all that it can for each x, and the second what is then left for each y. */
function split(grid: Grid): [number[], number[]] {
  const first = grid.map((row) => Math.min(HIGHEST_COST, ...row))
  const second = INDEXES.map((y) => Math.min(HIGHEST_COST, ...grid.map((row, x) => row[y]! - first[x]!)))
  return [first, second]
}

function transposed(grid: Grid): Grid {
  return INDEXES.map((y) => grid.map((row) => row[y]!))
}

/** How much the tables charge, above all for near misses: those are the rows that would otherwise be scored. */
function worth(grid: Grid, [forTerm, forRow]: [number[], number[]]): number {
  const charges = grid.flatMap((row, x) =>
    row.map((cost, y) => (Number.isFinite(cost) ? (forTerm[x]! + forRow[y]!) / (1 + x + y) ** 2 : 0)),
  )
  return charges.reduce((sum, charge) => sum + charge, 0)
}
