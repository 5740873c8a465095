import { useMemo, useRef, useState } from 'preact/hooks'
import type { ReportData } from '../../model/report-page'
import { counted } from '../../values/counts'
import { NO_FILTER } from '../shared/filter'
import { Header, show } from '../shared/frame'
import { Accounts } from './accounts'
import { Attention } from './attention'
import { configuredLevels } from './bands'
import { readReport, rowsIn } from './embedded'
import { OUTCOME, type ShowAccounts, filteringAt } from './facets'
import { Quality } from './quality'
import { Scores } from './scores'

function Report({ data }: { data: ReportData }) {
  const { title, subtitle, people, concerns, scale, quality } = data
  const rows = useMemo(() => rowsIn(data.rows), [data])
  const configured = useMemo(() => configuredLevels(scale), [scale])

  const [levels, setLevels] = useState(configured)
  const [filter, setFilter] = useState(NO_FILTER)
  const filtering = useMemo(() => filteringAt(levels, configured), [levels, configured])
  const accounts = useRef<HTMLElement>(null)

  const showAccounts: ShowAccounts = (facet, choice) => {
    setFilter({ ...NO_FILTER, chosen: { [facet]: choice } })
    accounts.current?.querySelector<HTMLElement>('.account-list')?.focus({ preventScroll: true })
    accounts.current?.scrollIntoView()
  }

  const totals = `${counted(rows.length, 'account')}, ${counted(people, 'person', 'people')}`
  return (
    <>
      <Header title={title} subtitle={`${totals}. ${subtitle}`} />
      <main>
        <Attention concerns={concerns} rows={rows} onShow={(outcome) => showAccounts(OUTCOME, outcome)} />
        {scale && (
          <Scores rows={rows} scale={scale} levels={levels} onMove={setLevels} onShow={showAccounts} />
        )}
        <section class="card" ref={accounts} aria-labelledby="accounts">
          <Accounts rows={rows} scale={scale} filtering={filtering} filter={filter} onFilter={setFilter} />
        </section>
        <Quality sources={quality} />
      </main>
    </>
  )
}

show(<Report data={readReport()} />)
