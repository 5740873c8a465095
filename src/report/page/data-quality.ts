// What each column of a source holds.
import { type Attributes, hasValue, textOf } from '../../model/attributes'
import type { ColumnQuality, Counted, SourceQuality } from '../../model/report-page'
import { type Steps, eachOf } from '../../model/steps'
import { compareText } from '../../values/order'
import { shorten } from '../../values/text'
import { layoutOf } from '../../values/written-date'

export interface SourceRows {
  readonly name: string
  /** Those that a file has, even if they are empty. Otherwise the rows tell. */
  readonly columns?: readonly string[]
  readonly rows: readonly { readonly attributes: Attributes }[]
}

interface Tally {
  filled: number
  readonly counts: Map<string, number>
}

const MOST_SHOWN = 3
const LONGEST_SHOWN = 60
const SECRET_NAME = /passw|pwd|passcode|secret|token|credential|api.?key|private.?key|(?<![a-z])pin(?![a-z])/i

export function* qualityOf(
  source: SourceRows,
  isPlaceholder: (text: string) => boolean,
): Steps<SourceQuality> {
  const newTally = (): Tally => ({ filled: 0, counts: new Map() })
  const tallies = new Map(source.columns?.map((name) => [name, newTally()]))

  yield* eachOf('Profiling columns', source.rows, ({ attributes }) => {
    for (const [name, value] of Object.entries(attributes)) {
      const tally = tallies.get(name) ?? newTally()
      tallies.set(name, tally)
      if (hasValue(value)) count(tally, value)
    }
  })

  const columns: ColumnQuality[] = []
  for (const [name, tally] of tallies) {
    columns.push(columnQuality(name, tally, isPlaceholder))
    yield
  }
  return { name: source.name, rows: source.rows.length, columns }
}

function count(tally: Tally, value: unknown): void {
  tally.filled++
  for (const item of Array.isArray(value) ? value.filter(hasValue) : [value]) {
    const text = textOf(item)
    tally.counts.set(text, (tally.counts.get(text) ?? 0) + 1)
  }
}

function columnQuality(
  name: string,
  { filled, counts }: Tally,
  isPlaceholder: (text: string) => boolean,
): ColumnQuality {
  // A shared first password is just the kind of value that is commonest.
  const values = SECRET_NAME.test(name) ? [] : [...counts]

  return {
    name,
    filled,
    distinct: counts.size,
    commonest: commonestOf(values.filter(([, times]) => times > 1)),
    placeholders: commonestOf(values.filter(([text]) => isPlaceholder(text))),
    dateFormats: commonestOf([...dateFormatsAmong(values)]),
  }
}

function commonestOf(values: [string, number][]): Counted {
  return values
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
    .slice(0, MOST_SHOWN)
    .map(([text, times]) => [shorten(text, LONGEST_SHOWN), times])
}

// Tells in which formats a column's dates are written.

/** Stands for the day and the month in a date such as 03/04/1990, which could be read either way. */
const EITHER = 'NN'

/** How many values have each format. Nothing, unless most of them are dates. */
function dateFormatsAmong(values: Counted): Map<string, number> {
  const formats = new Map<string, number>()
  let lead = 0

  for (const [text, times] of values) {
    const format = layoutOf(text)
    if (format) formats.set(format, (formats.get(format) ?? 0) + times)
    lead += format ? times : -times
  }
  return lead > 0 ? withDoubtfulDatesJoined(formats) : new Map()
}

/** A date that could be read either way is no format of its own: it counts with the commoner order. */
function withDoubtfulDatesJoined(formats: Map<string, number>): Map<string, number> {
  const joined = new Map([...formats].filter(([format]) => !format.startsWith(EITHER)))
  const timesOf = (format: string) => joined.get(format) ?? 0

  for (const [format, times] of formats) {
    if (!format.startsWith(EITHER)) continue

    const dayFirst = format.replace(EITHER, 'DD').replace(EITHER, 'MM')
    const monthFirst = format.replace(EITHER, 'MM').replace(EITHER, 'DD')
    const likelier = timesOf(monthFirst) > timesOf(dayFirst) ? monthFirst : dayFirst
    joined.set(timesOf(likelier) > 0 ? likelier : `${dayFirst} or ${monthFirst}`, timesOf(likelier) + times)
  }
  return joined
}
