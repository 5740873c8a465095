// How much a file may hold. Each is well above what an export of people needs, and docs/files.md lists them.
import { number } from '../values/counts'

const MEGABYTE = 1024 * 1024

export const LIMITS = {
  fileBytes: 256 * MEGABYTE,
  unpackedBytes: 500 * MEGABYTE,
  rows: 2_000_000,
  columns: 2_000,
  cells: 50_000_000,
  rowLength: 4_000_000,
  cellLength: 1_000_000,
  jsonDepth: 32,
  jsonObjects: 5_000_000,
  rowsAboveHeader: 50,
} as const

const SPLIT = 'Export fewer columns, or split it into several sources.'

export const PAST_LIMIT = {
  fileBytes: `The file is larger than the limit of ${LIMITS.fileBytes / MEGABYTE} MB. ${SPLIT}`,
  unpackedBytes: `The workbook unpacks to more than the limit of ${LIMITS.unpackedBytes / MEGABYTE} MB. Save the sheet as CSV.`,
  rows: `The file has more than the limit of ${number(LIMITS.rows)} rows. Split it into several sources.`,
  columns: `There are more than the limit of ${number(LIMITS.columns)} columns. Export only those that you need.`,
  cells: `The file has more than the limit of ${number(LIMITS.cells)} cells. ${SPLIT}`,
  rowLength: `This row is longer than the limit of ${number(LIMITS.rowLength)} characters. Leave out long columns, such as photos.`,
  cellLength: `A value is longer than the limit of ${number(LIMITS.cellLength)} characters. Leave its column out.`,
  jsonDepth: `The JSON is nested deeper than the limit of ${LIMITS.jsonDepth} levels.`,
  jsonObjects: `The JSON has more than the limit of ${number(LIMITS.jsonObjects)} objects. ${SPLIT}`,
} as const

export function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner))
}
