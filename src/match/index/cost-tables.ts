// Squeezes a term's cost, which depends on two numbers, into tables of 16 bytes that one instruction can read.
//
// With x features only in the term and y only in the row, the sieve charges `cap` if y ≥ cappedFrom[x], and
// otherwise forTerm[x] + forRow[y]. The tables are found by trying every x and y, so they never overcharge.
import type { Overlap } from './bounds'
import { HIGHEST_COST, LAST_INDEX, OVERSIZE, TABLE_BYTES } from './layout'

/** A number for each x and y, at `x * 16 + y`. Infinity where no pair can be. */
type Grid = Float64Array

/** A term's least loss against a row that starts with another character, and with the same. */
export type Losses = readonly Grid[]

export interface CostTables {
  /** The most that the term can cost a row that has a value. */
  readonly cap: number
  /** `forTerm`, `forRow` and `cappedFrom`, for each of the two grids. */
  readonly bytes: Uint8Array
}

interface Split {
  forTerm: Uint8Array
  forRow: Uint8Array
}

const xOf = (cell: number) => Math.floor(cell / TABLE_BYTES)
const yOf = (cell: number) => cell % TABLE_BYTES

export function lossesOf(size: number, leastLoss: (overlap: Overlap) => number): Losses {
  return [false, true].map((hasHead) => {
    const grid = new Float64Array(TABLE_BYTES * TABLE_BYTES).fill(Infinity)

    for (let shared = 0; shared <= size; shared++) {
      const x = Math.min(size - shared, LAST_INDEX)
      for (let rowSize = Math.max(1, shared); rowSize < OVERSIZE; rowSize++) {
        const cell = x * TABLE_BYTES + Math.min(rowSize - shared, LAST_INDEX)
        grid[cell] = Math.min(grid[cell]!, leastLoss({ size, rowSize, shared, hasHead }))
      }
    }
    return grid
  })
}

export function costTables(losses: Losses, costOf: (loss: number) => number): CostTables {
  const grids = losses.map((grid) => grid.map((loss) => (loss === Infinity ? loss : costOf(loss))))
  const cap = Math.max(
    ...grids.map((grid) => grid.reduce((most, cost) => (cost === Infinity ? most : Math.max(most, cost)), 0)),
  )
  return { cap, bytes: Buffer.concat(grids.flatMap((grid) => tablesOf(grid, cap))) }
}

function tablesOf(grid: Grid, cap: number): Uint8Array[] {
  const cappedFrom = new Uint8Array(TABLE_BYTES)
  grid.forEach((cost, cell) => {
    if (cost < cap) cappedFrom[xOf(cell)] = yOf(cell) + 1
  })
  const uncapped = grid.map((cost, cell) => (yOf(cell) < cappedFrom[xOf(cell)]! ? cost : Infinity))

  // Which table takes its share first matters, and the better order differs from one algorithm to another.
  const [byX, restByY] = takeInTurn(uncapped, xOf, yOf)
  const [byY, restByX] = takeInTurn(uncapped, yOf, xOf)
  const termFirst = { forTerm: byX, forRow: restByY }
  const rowFirst = { forTerm: restByX, forRow: byY }

  const best = worth(uncapped, termFirst) >= worth(uncapped, rowFirst) ? termFirst : rowFirst
  return [best.forTerm, best.forRow, cappedFrom]
}

/** The first table takes all that it can of each cost, and the second all that it can of what is left. */
function takeInTurn(grid: Grid, firstIndex: typeof xOf, secondIndex: typeof xOf): [Uint8Array, Uint8Array] {
  const first = leastBy(grid, firstIndex)
  const left = grid.map((cost, cell) => cost - first[firstIndex(cell)]!)
  return [first, leastBy(left, secondIndex)]
}

function leastBy(grid: Grid, indexOf: typeof xOf): Uint8Array {
  const least = new Uint8Array(TABLE_BYTES).fill(HIGHEST_COST)
  grid.forEach((cost, cell) => {
    if (cost < least[indexOf(cell)]!) least[indexOf(cell)] = cost
  })
  return least
}

/** How much the tables charge, above all for near misses: those are the rows that would otherwise be scored. */
function worth(grid: Grid, { forTerm, forRow }: Split): number {
  return grid.reduce((sum, cost, cell) => {
    const [x, y] = [xOf(cell), yOf(cell)]
    return cost === Infinity ? sum : sum + (forTerm[x]! + forRow[y]!) / (1 + x + y) ** 2
  }, 0)
}
