// What needs attention, and then the counts.
import { useMemo } from 'preact/hooks'
import type { Concern } from '../../model/report-page'
import { OUTCOMES } from '../../model/results'
import { number } from '../../values/counts'
import { countChoices } from '../shared/filter'
import { OUTCOME_NAMES, percent } from '../shared/words'
import type { Row } from './embedded'
import { Tile } from './tile'
import './attention.css'

interface Props {
  readonly concerns: readonly Concern[]
  readonly rows: readonly Row[]
  readonly onShow: (outcomeName: string) => void
}

export function Attention({ concerns, rows, onShow }: Props) {
  const counts = useMemo(
    () => countChoices(rows, { name: '', choicesOf: ({ outcome }) => [outcome] }),
    [rows],
  )
  const countOf = (outcome: string) => counts.get(outcome) ?? 0

  return (
    <section class="card inset" aria-labelledby="attention">
      <h2 id="attention">What needs attention</h2>
      <div class="concerns">
        {concerns.map((concern) => (
          <ConcernItem key={concern.title} concern={concern} />
        ))}
        {concerns.length === 0 && (
          <p class="concern linked">
            <span class="dot" />
            Nothing: no warning, no open review, and nobody is withheld or dropped.
          </p>
        )}
      </div>

      <div class="shares" aria-hidden="true">
        {OUTCOMES.filter(countOf).map((outcome) => (
          <span key={outcome} class={outcome} style={{ flexGrow: countOf(outcome) }} />
        ))}
      </div>
      <div class="tiles">
        {OUTCOMES.map((outcome) => (
          <Tile
            key={outcome}
            tone={outcome}
            label={OUTCOME_NAMES[outcome]}
            figure={number(countOf(outcome))}
            aside={countOf(outcome) > 0 && percent(countOf(outcome), rows.length)}
            onClick={countOf(outcome) > 0 ? () => onShow(OUTCOME_NAMES[outcome]) : undefined}
          />
        ))}
      </div>
    </section>
  )
}

function ConcernItem({ concern }: { concern: Concern }) {
  const { tone, title, advice, lines, moreLines } = concern
  const heading = (
    <>
      <span class="dot" />
      <span>
        <b>{title}</b>{' '}
        <span class="muted">
          {advice?.split('`').map((part, at) => (at % 2 ? <code>{part}</code> : part))}
        </span>
      </span>
    </>
  )
  if (lines.length === 0) return <p class={`concern ${tone}`}>{heading}</p>

  return (
    <details open={tone !== 'note' && lines.length <= 3}>
      <summary class={`concern ${tone}`}>{heading}</summary>
      <ul tabIndex={0} aria-label={title}>
        {lines.map((line, at) => (
          <li key={at}>{line}</li>
        ))}
        {moreLines > 0 && <li class="muted">and {number(moreLines)} more</li>}
      </ul>
    </details>
  )
}
