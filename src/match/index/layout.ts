// The memory that the index shares with its sieve. wasm/sieve.ts imports this too, so it holds only numbers.
//
// Rows lie in tiles. In a tile, each rule has one or more slots, and a slot is a run of byte columns: the number of
// features of a value, its first character, and its count of each class of feature.

export const TILE_ROWS = 2048
/** The sieve skips this many rows at once when all are over budget. */
export const BLOCK_ROWS = 64

export const SIZE_COLUMN = 0
export const HEAD_COLUMN = 1
export const CLASSES_COLUMN = 2

/** In the first slot's size column: the row's values don't fit, so the rule costs it nothing. 0 means no value. */
export const OVERSIZE = 255
export const HIGHEST_COST = 255

// A cost table has an entry for each number of unshared features. The last stands for all from there on.
export const TABLE_BYTES = 16
export const LAST_INDEX = 15

// A term is one value of the newcomer, or one word of a name. These are the offsets of its fields.
/** 32 bits: where its rule's first slot starts in a tile. */
export const TERM_COLUMNS = 0
/** 32 bits: the distance to the next slot. */
export const TERM_SLOT_BYTES = 4
export const TERM_SLOT_COUNT = 8
export const TERM_SIZE = 9
export const TERM_HEAD = 10
export const TERM_MISSING_COST = 11
export const TERM_CAP = 12
export const TERM_CLASS_COUNT = 13
/** Three tables for a row that starts with another character, then three for one that starts with the same. */
export const TERM_TABLES = 16
/** Pairs of class and count. */
export const TERM_CLASSES = 112
export const TERM_BYTES = 256
export const MOST_TERMS = 32
/** Newcomers who pass through a tile together, while it is in the processor's cache. */
export const BATCH_SIZE = 32

// The start of memory is the sieve's input and output. The tiles follow.
export const TERMS_AT = 1024
/** For each row of the tile, the sum of its costs. */
export const TOTALS_AT = TERMS_AT + BATCH_SIZE * MOST_TERMS * TERM_BYTES
/** For each term and row, the cost. It is valid only for survivors. */
export const COSTS_AT = TOTALS_AT + TILE_ROWS
/** 16 bits for each surviving row. */
export const SURVIVORS_AT = COSTS_AT + MOST_TERMS * TILE_ROWS
export const TILES_AT = 384 * 1024
