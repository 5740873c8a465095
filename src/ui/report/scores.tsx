// The histogram, and what its thresholds would decide.
import { useMemo } from 'preact/hooks'
import { BANDS, type Scale } from '../../model/report-page'
import { counted, number } from '../../values/counts'
import { percent } from '../shared/words'
import { type Levels, bandNamesOf, configuredLevels, measure } from './bands'
import type { Row } from './embedded'
import { BAND, MOVED, type ShowAccounts } from './facets'
import { Histogram, toneOf } from './histogram'
import { Tile } from './tile'

interface Props {
  readonly rows: readonly Row[]
  readonly scale: Scale
  readonly levels: Levels
  readonly onMove: (levels: Levels) => void
  readonly onShow: ShowAccounts
}

export function Scores({ rows, scale, levels, onMove, onShow }: Props) {
  const configured = useMemo(() => configuredLevels(scale), [scale])
  const before = useMemo(() => measure(rows, configured), [rows, configured])
  const now = useMemo(() => measure(rows, levels), [rows, levels])

  const names = bandNamesOf(levels)
  const scored = now.bands.none + now.bands.review + now.bands.link
  const flags = scale.thresholds.flatMap(({ setting, value }, at) =>
    levels[at] === value ? [] : `--set ${setting}=${levels[at]}`,
  )
  const shower = (count: number, choice: string) => (count > 0 ? () => onShow(BAND, choice) : undefined)
  const wrong = now.predicted - now.right
  const missed = now.findable - now.right

  return (
    <section class="card inset scores" aria-labelledby="scores">
      <div class="spread">
        <h2 id="scores">{scale.kind === 'score' ? 'Best score' : 'Best probability'} of each account</h2>
        {flags.length === 0 ? (
          <p class="muted">
            {scored > 0
              ? `Drag ${levels.length > 1 ? 'a' : 'the'} threshold to see what would change.`
              : 'No account was scored.'}
          </p>
        ) : (
          <p>
            <code>{flags.join(' ')}</code>{' '}
            <button type="button" class="quiet" onClick={() => onShow(BAND, MOVED)}>
              Show who moves
            </button>
            <button type="button" class="quiet" onClick={() => onMove(configured)}>
              Reset
            </button>
          </p>
        )}
      </div>

      {scored > 0 && <Histogram rows={rows} scale={scale} levels={levels} onMove={onMove} />}

      <div class="tiles" aria-live="polite">
        {BANDS.slice(0, levels.length + 1).map((band) => (
          <Tile
            key={band}
            tone={toneOf(band, levels)}
            label={names[band]}
            figure={number(now.bands[band])}
            aside={change(now.bands[band] - before.bands[band])}
            onClick={shower(now.bands[band], names[band])}
          />
        ))}
        {now.hasTruth && (
          <>
            <Tile
              asideTone={wrong > 0 ? 'failed' : undefined}
              label="Precision"
              figure={percent(now.right, now.predicted)}
              aside={`${number(wrong)} wrong${now.wrongLinks > 0 ? ` (${number(now.wrongLinks)} sure)` : ''}`}
              onClick={shower(wrong, 'Wrong match')}
            />
            <Tile
              asideTone={missed > 0 ? 'missed' : undefined}
              label="Recall"
              figure={percent(now.right, now.findable)}
              aside={`${number(missed)} not found`}
              onClick={shower(missed, 'Missed match')}
            />
          </>
        )}
      </div>

      <p class="muted footnote">
        Heights grow with the square root of the count.{' '}
        {scored < rows.length &&
          `Not shown: ${counted(rows.length - scored, 'account')} that no threshold affects, such as correlated ones. `}
        {scale.notes.join(' ')} <code>fusion diff --fresh</code> shows a change exactly.
      </p>
    </section>
  )
}

function change(by: number): string | false {
  return by !== 0 && `${by > 0 ? '+' : '−'}${number(Math.abs(by))}`
}
