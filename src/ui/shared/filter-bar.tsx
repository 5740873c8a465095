import { useMemo, useRef } from 'preact/hooks'
import { number } from '../../values/counts'
import { type Facet, type Filter, NO_FILTER, countChoices, isFiltered } from './filter'
import { useKeys } from './keys'
import './filter-bar.css'

interface Props<Row> {
  readonly rows: readonly Row[]
  readonly facets: readonly Facet<Row>[]
  readonly filter: Filter
  readonly onChange: (filter: Filter) => void
}

export function FilterBar<Row>({ rows, facets, filter, onChange }: Props<Row>) {
  const search = useRef<HTMLInputElement>(null)
  useKeys({
    '/': () => {
      search.current?.closest('details')?.setAttribute('open', '')
      search.current?.focus()
    },
  })

  const field = (name: 'search' | 'least' | 'most') => ({
    value: filter[name],
    onInput: (event: { currentTarget: HTMLInputElement }) =>
      onChange({ ...filter, [name]: event.currentTarget.value }),
  })

  return (
    <div class="filters" role="search">
      <label class="search">
        Search
        <input ref={search} type="search" placeholder="Name, id or value" {...field('search')} />
      </label>
      {facets.map((facet) => (
        <FacetChoice
          key={facet.name}
          rows={rows}
          facet={facet}
          chosen={filter.chosen[facet.name] ?? ''}
          onChoose={(choice) => onChange({ ...filter, chosen: { ...filter.chosen, [facet.name]: choice } })}
        />
      ))}
      <div class="range">
        <label>
          Score from
          <input type="number" min="0" max="100" step="any" placeholder="0" {...field('least')} />
        </label>
        <label>
          to
          <input type="number" min="0" max="100" step="any" placeholder="100" {...field('most')} />
        </label>
      </div>
      <button type="button" disabled={!isFiltered(filter)} onClick={() => onChange(NO_FILTER)}>
        Clear
      </button>
    </div>
  )
}

interface ChoiceProps<Row> {
  readonly rows: readonly Row[]
  readonly facet: Facet<Row>
  readonly chosen: string
  readonly onChoose: (choice: string) => void
}

function FacetChoice<Row>({ rows, facet, chosen, onChoose }: ChoiceProps<Row>) {
  const counts = useMemo(() => countChoices(rows, facet), [rows, facet])
  const choices = [...new Set([...counts.keys(), chosen])].filter(Boolean).sort()
  if (choices.length === 0) return null

  return (
    <label>
      {facet.name}
      <select
        value={chosen}
        class={chosen && 'set'}
        onChange={(event) => onChoose(event.currentTarget.value)}
      >
        <option value="">Any</option>
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choice} ({number(counts.get(choice) ?? 0)})
          </option>
        ))}
      </select>
    </label>
  )
}
