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

export function rowsIn(columns: Columns<ReportRow>): Row[] {
  const entries = Object.entries<Column<unknown>>(columns)

  return Array.from(entries[0]?.[1].at ?? [], (_, at) => {
    const row: Record<string, unknown> = { at }
    for (const [name, column] of entries) row[name] = column.values[column.at[at] as number]
    return row as unknown as Row
  })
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
