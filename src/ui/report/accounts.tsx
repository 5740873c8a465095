// The accounts: filters, the list, and the chosen one beside it.
import { useMemo, useState } from 'preact/hooks'
import type { Scale } from '../../model/report-page'
import { counted, number } from '../../values/counts'
import { groupBy } from '../../values/order'
import { type Filter, type Filtering, applyFilter } from '../shared/filter'
import { FilterBar } from '../shared/filter-bar'
import { AccountDetails } from './account-details'
import { AccountList } from './account-list'
import { unitOf } from './bands'
import { csvOf } from './csv'
import type { Row } from './embedded'
import './accounts.css'

interface Props {
  readonly rows: readonly Row[]
  readonly scale: Scale | null
  readonly filtering: Filtering<Row>
  readonly filter: Filter
  readonly onFilter: (filter: Filter) => void
}

const URGENCY = { failed: 0, review: 1, deferred: 2, created: 3, unmatched: 4, linked: 5, excluded: 6 }

/** Each gives a row's rank. Equal ranks stay in the file's order. */
const ORDERS = {
  'Needs attention first': ({ outcome, best }) => 1000 * URGENCY[outcome] - (best ?? -1),
  'Highest score first': ({ best }) => -(best ?? -1),
  'Lowest score first': ({ best }) => best ?? 101,
  'By source and id': () => 0,
} satisfies Record<string, (row: Row) => number>

type Order = keyof typeof ORDERS

export function Accounts({ rows, scale, filtering, filter, onFilter }: Props) {
  const [order, setOrder] = useState<Order>('Needs attention first')
  const [picked, setPicked] = useState<Row>()

  const sorted = useMemo(() => sortedBy(rows, ORDERS[order]), [rows, order])
  const shown = useMemo(() => applyFilter(sorted, filter, filtering), [sorted, filter, filtering])
  const place = Math.max(0, picked ? shown.indexOf(picked) : 0)
  const current = shown[place]

  return (
    <>
      <div class="inset">
        <div class="spread">
          <h2 id="accounts">
            Accounts{' '}
            <span class="muted count" role="status">
              {shown.length < rows.length && `${number(shown.length)} of `}
              {number(rows.length)}
            </span>
          </h2>
          <div class="spread">
            <select
              aria-label="Order"
              value={order}
              onChange={(event) => {
                setOrder(event.currentTarget.value as Order)
                setPicked(undefined)
              }}
            >
              {Object.keys(ORDERS).map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
            <button
              type="button"
              disabled={!current}
              title={`Save ${counted(shown.length, 'account')}`}
              onClick={() => download(shown)}
            >
              Export CSV
            </button>
          </div>
        </div>
        <FilterBar rows={rows} facets={filtering.facets} filter={filter} onChange={onFilter} />
      </div>

      <div class="accounts">
        <AccountList rows={shown} place={place} unit={unitOf(scale)} onPick={setPicked} />
        {current ? (
          <AccountDetails row={current} scale={scale} />
        ) : (
          <p class="inset muted">No account fits these filters.</p>
        )}
      </div>
    </>
  )
}

/** There are far fewer ranks than rows, so only the ranks are sorted. */
function sortedBy(rows: readonly Row[], rankOf: (row: Row) => number): Row[] {
  return [...groupBy(rows, rankOf)].sort(([a], [b]) => a - b).flatMap(([, equals]) => equals)
}

function download(rows: readonly Row[]): void {
  const link = document.createElement('a')
  // Without the byte order mark, Excel garbles accents.
  link.href = URL.createObjectURL(new Blob(['\ufeff', csvOf(rows)], { type: 'text/csv' }))
  link.download = 'accounts.csv'
  link.click()
  URL.revokeObjectURL(link.href)
}
