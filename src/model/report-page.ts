// What report.html embeds, and its script reads.
import type { AccountResult, Lineup } from './results'

export const REPORT_ELEMENT = 'report'
export const DETAILS_CLASS = 'details'
export const DETAILS_PER_CHUNK = 250

/** From the lowest score to the highest. With one threshold there is no `link` band. */
export const BANDS = ['none', 'review', 'link'] as const
export type Band = (typeof BANDS)[number]

/** One account in the list. Its candidates are apart, in `AccountDetail`. */
export interface ReportRow extends Omit<AccountResult, 'candidates'> {
  /** The values that Match compares, on one line. */
  summary: string
  /** The best score, match or not. It is 0 if nobody is near, and null if the account was not scored. */
  best: number | null
  bestIdentity: string | null
  /** The highest band that any threshold could put it in. */
  ceiling: Band
  /** The attributes on which its best candidate differs. */
  disagrees: readonly string[]
  /** The settings of its effects. */
  affectedBy: readonly string[]
  /** By the truth file: it is its link's or best candidate's, someone else's, or nobody's. */
  truth: 'same' | 'other' | 'nobody' | null
}

/** Each distinct value once, and for each row its place among them. */
export interface Column<Value> {
  readonly values: readonly Value[]
  readonly at: readonly number[]
}

export type Columns<Row> = { readonly [Name in keyof Row]: Column<Row[Name]> }

export interface Effect {
  readonly setting: string
  readonly text?: string
}

export interface AccountDetail extends Lineup {
  /** The unique values of the person whom it belongs to. */
  readonly identifiers: readonly (readonly [attribute: string, value: string])[]
  readonly effects: readonly Effect[]
}

export interface Concern {
  readonly tone: 'bad' | 'warning' | 'note'
  readonly title: string
  readonly advice?: string
  /** The first few. */
  readonly lines: readonly string[]
  readonly moreLines: number
}

export interface Threshold {
  /** Its key in the config. */
  readonly setting: string
  readonly value: number
  readonly least: number
  readonly most: number
}

export interface Scale {
  readonly kind: 'score' | 'probability'
  /** Nobody was looked for below this. */
  readonly floor: number
  /** Where the `review` band starts, and then the `link` band, if there is one. */
  readonly thresholds: readonly Threshold[]
  /** What a reader must know to trust the chart. */
  readonly notes: readonly string[]
}

export type Counted = readonly (readonly [value: string, count: number])[]

export interface ColumnQuality {
  readonly name: string
  readonly filled: number
  readonly distinct: number
  /** Only values that occur more than once. */
  readonly commonest: Counted
  readonly placeholders: Counted
  /** Empty unless most values are dates. */
  readonly dateFormats: Counted
}

export interface SourceQuality {
  readonly name: string
  readonly rows: number
  readonly columns: readonly ColumnQuality[]
}

export interface ReportData {
  readonly title: string
  readonly subtitle: string
  readonly people: number
  readonly concerns: readonly Concern[]
  /** Null if nothing is compared. */
  readonly scale: Scale | null
  /** Null if there is no account. */
  readonly rows: Columns<ReportRow> | null
  readonly quality: readonly SourceQuality[]
}
