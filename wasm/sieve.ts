// The sieve of the match index, in AssemblyScript. It takes 16 rows in each instruction.
// src/match/index/layout.ts describes the memory, and plain-sieve.ts does the same one row at a time.
import {
  BLOCK_ROWS,
  CLASSES_COLUMN,
  COSTS_AT,
  HEAD_COLUMN,
  LAST_INDEX,
  OVERSIZE,
  SURVIVORS_AT,
  TABLE_BYTES,
  TERM_BYTES,
  TERM_CAP,
  TERM_CLASSES,
  TERM_CLASS_COUNT,
  TERM_COLUMNS,
  TERM_HEAD,
  TERM_MISSING_COST,
  TERM_SIZE,
  TERM_SLOT_BYTES,
  TERM_SLOT_COUNT,
  TERM_TABLES,
  TILE_ROWS,
  TOTALS_AT,
} from '../src/match/index/layout'

/** Lists the rows of a tile whose costs add up to no more than the budget, and gives their number. */
export function sieve(
  tile: usize,
  rows: i32,
  terms: usize,
  termCount: i32,
  startingCost: i32,
  budget: i32,
): i32 {
  const limit = i8x16.splat(budget as i8)
  memory.fill(TOTALS_AT, startingCost as u8, TILE_ROWS)

  for (let term = 0; term < termCount; term++) {
    for (let row = 0; row < rows; row += BLOCK_ROWS) {
      if (isAnyWithin(row, limit)) inline.always(chargeBlock(tile, terms, term, row))
    }
  }

  let survivors = 0
  for (let row = 0; row < rows; row += 16) {
    let within = i8x16.bitmask(i8x16.le_u(v128.load(TOTALS_AT + row), limit))
    for (; within !== 0; within &= within - 1) {
      const survivor = row + ctz(within)
      if (survivor < rows) store<u16>(SURVIVORS_AT + 2 * survivors++, survivor)
    }
  }
  return survivors
}

function isAnyWithin(row: i32, limit: v128): bool {
  const at = TOTALS_AT + row
  const lower = i8x16.min_u(v128.load(at), v128.load(at, 16))
  const upper = i8x16.min_u(v128.load(at, 32), v128.load(at, 48))
  return v128.any_true(i8x16.le_u(i8x16.min_u(lower, upper), limit))
}

/** Adds one term's cost to 64 rows: four vectors, so that a class is fetched once for all of them. */
function chargeBlock(tile: usize, terms: usize, termNumber: i32, row: i32): void {
  const term: usize = terms + termNumber * TERM_BYTES
  const costs: usize = COSTS_AT + termNumber * TILE_ROWS + row
  const classesEnd = term + 2 * load<u8>(term, TERM_CLASS_COUNT)
  const slotCount = load<u8>(term, TERM_SLOT_COUNT) as i32
  let slot = tile + load<u32>(term, TERM_COLUMNS) + row

  for (let slotNumber = 0; slotNumber < slotCount; slotNumber++) {
    if (slotNumber > 0 && isBlockEmpty(slot)) break

    let shared0 = i8x16.splat(0)
    let shared1 = shared0
    let shared2 = shared0
    let shared3 = shared0
    for (let entry = term; entry < classesEnd; entry += 2) {
      const column = slot + (CLASSES_COLUMN + load<u8>(entry, TERM_CLASSES)) * TILE_ROWS
      const count = v128.load8_splat(entry, TERM_CLASSES + 1)
      shared0 = i8x16.add(shared0, i8x16.min_u(v128.load(column), count))
      shared1 = i8x16.add(shared1, i8x16.min_u(v128.load(column, 16), count))
      shared2 = i8x16.add(shared2, i8x16.min_u(v128.load(column, 32), count))
      shared3 = i8x16.add(shared3, i8x16.min_u(v128.load(column, 48), count))
    }

    const isFirst = slotNumber === 0
    inline.always(keepLeast(term, slot, shared0, costs, isFirst))
    inline.always(keepLeast(term, slot + 16, shared1, costs + 16, isFirst))
    inline.always(keepLeast(term, slot + 32, shared2, costs + 32, isFirst))
    inline.always(keepLeast(term, slot + 48, shared3, costs + 48, isFirst))
    slot += load<u32>(term, TERM_SLOT_BYTES)
  }

  for (let lane = 0; lane < BLOCK_ROWS; lane += 16) {
    const totals = TOTALS_AT + row + lane
    v128.store(totals, i8x16.add_sat_u(v128.load(totals), v128.load(costs + lane)))
  }
}

function isBlockEmpty(slot: usize): bool {
  const lower = v128.or(v128.load(slot), v128.load(slot, 16))
  const upper = v128.or(v128.load(slot, 32), v128.load(slot, 48))
  return !v128.any_true(v128.or(lower, upper))
}

/** Stores the cost of 16 values, or keeps that of an earlier slot where it is lower. */
function keepLeast(term: usize, slot: usize, shared: v128, costs: usize, isFirst: bool): void {
  const size = v128.load(slot)
  const last = i8x16.splat(LAST_INDEX as i8)
  const onlyInTerm = i8x16.min_u(i8x16.sub(v128.load8_splat(term, TERM_SIZE), shared), last)
  const onlyInRow = i8x16.min_u(i8x16.sub(size, shared), last)

  const hasHead = i8x16.eq(v128.load(slot, HEAD_COLUMN * TILE_ROWS), v128.load8_splat(term, TERM_HEAD))
  const cap = v128.load8_splat(term, TERM_CAP)
  const withoutHead = inline.always(lookUp(term + TERM_TABLES, onlyInTerm, onlyInRow, cap))
  const withHead = inline.always(lookUp(term + TERM_TABLES + 3 * TABLE_BYTES, onlyInTerm, onlyInRow, cap))

  const ofValue = v128.bitselect(withHead, withoutHead, hasHead)
  const ofNoValue = isFirst ? v128.load8_splat(term, TERM_MISSING_COST) : v128.load(costs)
  const cost = v128.bitselect(ofNoValue, ofValue, i8x16.eq(size, i8x16.splat(0)))

  if (isFirst) v128.store(costs, v128.andnot(cost, i8x16.eq(size, i8x16.splat(OVERSIZE as i8))))
  else v128.store(costs, i8x16.min_u(cost, v128.load(costs)))
}

function lookUp(tables: usize, onlyInTerm: v128, onlyInRow: v128, cap: v128): v128 {
  const forTerm = v128.swizzle(v128.load(tables), onlyInTerm)
  const forRow = v128.swizzle(v128.load(tables, TABLE_BYTES), onlyInRow)
  const isCapped = i8x16.ge_u(onlyInRow, v128.swizzle(v128.load(tables, 2 * TABLE_BYTES), onlyInTerm))
  return v128.bitselect(cap, i8x16.add_sat_u(forTerm, forRow), isCapped)
}
