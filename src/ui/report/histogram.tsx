import { useMemo } from 'preact/hooks'
import type { Band, Scale } from '../../model/report-page'
import { counted } from '../../values/counts'
import { type Levels, bandOf, mistakeOf, stopsOf, unitOf } from './bands'
import type { Row } from './embedded'
import { ThresholdHandle } from './threshold-handle'
import './histogram.css'

interface Props {
  readonly rows: readonly Row[]
  readonly scale: Scale
  readonly levels: Levels
  readonly onMove: (levels: Levels) => void
}

/** From the bottom of a bar to its top. */
const TONES = ['failed', 'missed', 'excluded', 'review', 'linked'] as const
type Tone = (typeof TONES)[number]

const PROBABILITY_TICKS = [10, 30, 50, 70, 90, 99, 99.9]

export function toneOf(band: Band, levels: Levels): Tone {
  if (band === 'none') return 'excluded'
  return band === 'review' && levels.length > 1 ? 'review' : 'linked'
}

export function Histogram({ rows, scale, levels, onMove }: Props) {
  const stops = useMemo(() => stopsOf(scale), [scale])
  const bins = useMemo(() => binsOf(rows, stops), [rows, stops])
  const tallest = Math.max(...bins.map(({ length }) => length))
  const unit = unitOf(scale)
  const isTick = (stop: number) =>
    scale.kind === 'probability' ? PROBABILITY_TICKS.includes(stop) : stop % (stops.length > 15 ? 5 : 1) === 0

  const rangeText = (at: number) => {
    if (at === 0) return `Under ${stops[1]}${unit}`
    return at === stops.length - 1 ? `${stops[at]}${unit}` : `${stops[at]} to ${stops[at + 1]}${unit}`
  }

  return (
    <div class="histogram" style={{ '--bars': stops.length }}>
      <svg
        viewBox={`0 0 ${stops.length} 100`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Accounts by their best score"
      >
        {bins.map((bin, at) => (
          <g key={at} transform={`translate(${at})`}>
            <title>{`${rangeText(at)}: ${counted(bin.length, 'account')}`}</title>
            <rect class="hover" width="1" height="100" />
            <Bar bin={bin} levels={levels} height={Math.max(1.5, 100 * Math.sqrt(bin.length / tallest))} />
          </g>
        ))}
      </svg>

      <div class="axis" aria-hidden="true">
        <span class="under">{`<${stops[1]}${unit}`}</span>
        {stops.map(
          (stop, at) =>
            at > Math.max(1, stops.length / 12) &&
            isTick(stop) && <span style={{ '--at': at }}>{stop + unit}</span>,
        )}
      </div>

      {scale.thresholds.map(({ setting, least, most }, at) => (
        <ThresholdHandle
          key={setting}
          name={levels.length === 1 ? 'Threshold' : at === 0 ? 'Review' : 'Link'}
          unit={unit}
          stops={stops}
          value={levels[at] as number}
          allows={(stop) =>
            stop >= least && stop <= most && stop > (levels[at - 1] ?? -1) && stop < (levels[at + 1] ?? 101)
          }
          onMove={(value) => onMove(levels.map((level, other) => (other === at ? value : level)))}
        />
      ))}
    </div>
  )
}

function binsOf(rows: readonly Row[], stops: readonly number[]): Row[][] {
  const bins = stops.map((): Row[] => [])
  for (const row of rows) {
    if (row.best === null) continue

    let at = stops.length - 1
    while ((stops[at] ?? 0) > row.best) at--
    bins[at]?.push(row)
  }
  return bins
}

function Bar({ bin, levels, height }: { bin: readonly Row[]; levels: Levels; height: number }) {
  const counts = { failed: 0, missed: 0, excluded: 0, review: 0, linked: 0 }
  for (const row of bin) {
    const band = bandOf(row, levels) ?? 'none'
    const mistake = mistakeOf(row, band)
    if (mistake) counts[mistake === 'Wrong match' ? 'failed' : 'missed']++
    else counts[toneOf(band, levels)]++
  }

  let top = 100
  return (
    <>
      {TONES.filter((tone) => counts[tone] > 0).map((tone) => {
        const part = (height * counts[tone]) / bin.length
        top -= part
        return <rect key={tone} class={tone} x="0.08" width="0.84" y={top} height={part} />
      })}
    </>
  )
}
