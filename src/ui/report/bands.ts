// What other thresholds would make of the same scores.
import { BANDS, type Band, type ReportRow, type Scale } from '../../model/report-page'

/** The value of each of the scale's thresholds. */
export type Levels = readonly number[]

export type Mistake = 'Wrong match' | 'Missed match'

export interface Measures {
  readonly bands: Record<Band, number>
  readonly hasTruth: boolean
  readonly predicted: number
  readonly right: number
  readonly findable: number
  readonly wrongLinks: number
}

/** Most probabilities lie close to 0 or to 100, so the steps are finer there. */
const PROBABILITY_STOPS = [
  1, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 93, 95, 96, 97, 98,
  99, 99.5, 99.8, 99.9, 99.95, 99.99,
]

/** Where each bar starts, which is also where a threshold can stand. The first is for "nobody near". */
export function stopsOf({ kind, floor, thresholds }: Scale): number[] {
  const usual = kind === 'probability' ? PROBABILITY_STOPS : Array.from({ length: 101 }, (_, score) => score)
  const stops = [0, ...usual.filter((stop) => stop >= floor), ...thresholds.map(({ value }) => value)]
  return [...new Set(stops)].sort((a, b) => a - b)
}

export function unitOf(scale: Scale | null): string {
  return scale?.kind === 'probability' ? '%' : ''
}

export function configuredLevels(scale: Scale | null): Levels {
  return scale?.thresholds.map(({ value }) => value) ?? []
}

export function bandNamesOf(levels: Levels): Record<Band, string> {
  return { none: 'No match', review: levels.length > 1 ? 'Review' : 'Match', link: 'Sure enough to link' }
}

export function bandOf({ best, ceiling }: ReportRow, levels: Levels): Band | null {
  if (best === null) return null

  let reached = 0
  for (const level of levels) reached += Number(best >= level)
  return BANDS[Math.min(reached, BANDS.indexOf(ceiling))] as Band
}

/** A link that was never scored stays, whatever the threshold. A candidate with no identity predicts nothing. */
function isPredicted(row: ReportRow, band: Band | null): boolean {
  return band === null ? row.outcome === 'linked' : band !== 'none' && row.bestIdentity !== null
}

export function mistakeOf(row: ReportRow, band: Band | null): Mistake | undefined {
  if (row.truth === null) return undefined
  if (isPredicted(row, band)) return row.truth === 'same' ? undefined : 'Wrong match'
  return row.truth === 'nobody' ? undefined : 'Missed match'
}

export function measure(rows: readonly ReportRow[], levels: Levels): Measures {
  const bands = { none: 0, review: 0, link: 0 }
  const measures = { bands, hasTruth: false, predicted: 0, right: 0, findable: 0, wrongLinks: 0 }

  for (const row of rows) {
    const band = bandOf(row, levels)
    if (band) bands[band]++
    if (row.truth === null) continue

    measures.hasTruth = true
    if (row.truth !== 'nobody') measures.findable++
    if (!isPredicted(row, band)) continue

    measures.predicted++
    if (row.truth === 'same') measures.right++
    else if (band === 'link') measures.wrongLinks++
  }
  return measures
}
