// What each source's columns hold.
import { useState } from 'preact/hooks'
import type { ColumnQuality, Counted, SourceQuality } from '../../model/report-page'
import { counted, number } from '../../values/counts'
import { percent } from '../shared/words'
import './quality.css'

export function Quality({ sources }: { sources: readonly SourceQuality[] }) {
  const [source, setSource] = useState(sources[0])
  if (!source) return null

  return (
    <section class="card quality" aria-labelledby="quality">
      <div class="inset">
        <div class="spread">
          <h2 id="quality">
            Data quality <span class="muted count">{counted(source.rows, 'row')}</span>
          </h2>
          <div class="sources" role="group" aria-label="Source">
            {sources.map((each, at) => (
              <button key={at} type="button" aria-pressed={each === source} onClick={() => setSource(each)}>
                {each.columns.some(hasFault) && (
                  <span class="dot warning" role="img" aria-label="Has findings:" />
                )}
                {each.name}
              </button>
            ))}
          </div>
        </div>
      </div>

      <table>
        <thead>
          <tr>
            {['Column', 'Filled', 'Distinct', 'Commonest', 'Findings'].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {source.columns.map((column) => (
            <ColumnLine key={column.name} column={column} rows={source.rows} />
          ))}
        </tbody>
      </table>
    </section>
  )
}

function hasFault({ placeholders, dateFormats }: ColumnQuality): boolean {
  return placeholders.length > 0 || dateFormats.length > 1
}

function ColumnLine({ column, rows }: { column: ColumnQuality; rows: number }) {
  const { name, filled, distinct, commonest, placeholders, dateFormats } = column

  return (
    <tr>
      <th scope="row">{name}</th>
      <td class="filled">
        <svg class="bar" viewBox={`0 0 ${rows || 1} 1`} preserveAspectRatio="none" aria-hidden="true">
          <rect class="track" width={rows || 1} height="1" />
          <rect class="created" width={filled} height="1" />
        </svg>
        {percent(filled, rows)}
      </td>
      <td class="distinct">{number(distinct)}</td>
      <td>
        <Values values={commonest} />
      </td>
      <td>
        {placeholders.length > 0 && <Finding title="Placeholders" values={placeholders} />}
        {dateFormats.length > 1 && <Finding title="Mixed date formats" values={dateFormats} />}
        {dateFormats.length === 1 && <span class="muted">Dates as {dateFormats[0]?.[0]}</span>}
      </td>
    </tr>
  )
}

function Finding({ title, values }: { title: string; values: Counted }) {
  return (
    <div>
      <b>{title}</b> <Values values={values} />
    </div>
  )
}

function Values({ values }: { values: Counted }) {
  return (
    <>
      {values.map(([value, times], at) => (
        <span key={at} class="chip">
          <bdi>{value}</bdi> <span class="muted">×{number(times)}</span>
        </span>
      ))}
    </>
  )
}
