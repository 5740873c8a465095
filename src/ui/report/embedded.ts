// Reads what the file embeds.
import {
  type AccountDetail,
  type Column,
  type Columns,
  DETAILS_CLASS,
  DETAILS_PER_CHUNK,
  REPORT_ELEMENT,
  type ReportData,
  type ReportRow,
} from '../../model/report-page'

export interface Row extends ReportRow {
  /** Its place in the file. */
  readonly at: number
}

export function readReport(): ReportData {
  return JSON.parse(document.getElementById(REPORT_ELEMENT)?.textContent ?? '') as ReportData
}

/** Spelt out, since a browser makes objects of one fixed shape several times faster. */
export function rowsIn(columns: Columns<ReportRow> | null): Row[] {
  if (!columns) return []

  return columns.source.at.map((_, at) => ({
    at,
    source: cell(columns.source, at),
    accountId: cell(columns.accountId, at),
    accountName: cell(columns.accountName, at),
    outcome: cell(columns.outcome, at),
    how: cell(columns.how, at),
    personId: cell(columns.personId, at),
    identity: cell(columns.identity, at),
    score: cell(columns.score, at),
    reason: cell(columns.reason, at),
    summary: cell(columns.summary, at),
    best: cell(columns.best, at),
    bestIdentity: cell(columns.bestIdentity, at),
    ceiling: cell(columns.ceiling, at),
    disagrees: cell(columns.disagrees, at),
    affectedBy: cell(columns.affectedBy, at),
    truth: cell(columns.truth, at),
  }))
}

function cell<Value>({ values, at }: Column<Value>, row: number): Value {
  return values[at[row] as number] as Value
}

let lastChunk: { place: number; details: Promise<AccountDetail[]> } | undefined

/** Candidates are most of a report, so they stay packed until someone looks. */
export async function detailOf({ at }: Row): Promise<AccountDetail> {
  const place = Math.floor(at / DETAILS_PER_CHUNK)
  if (lastChunk?.place !== place) lastChunk = { place, details: unpack(place) }
  return (await lastChunk.details)[at % DETAILS_PER_CHUNK] as AccountDetail
}

function unpack(place: number): Promise<AccountDetail[]> {
  const packed = atob(document.getElementsByClassName(DETAILS_CLASS)[place]?.textContent ?? '')
  const bytes = Uint8Array.from(packed, (character) => character.charCodeAt(0))
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))
  return new Response(stream).json() as Promise<AccountDetail[]>
}
