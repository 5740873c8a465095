// A threshold on the histogram, moved by pointer or by keys.
import type { TargetedPointerEvent } from 'preact'
import { useRef } from 'preact/hooks'

interface Props {
  readonly name: string
  readonly unit: string
  readonly stops: readonly number[]
  readonly value: number
  readonly allows: (stop: number) => boolean
  readonly onMove: (value: number) => void
}

const STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -5,
  PageUp: 5,
  Home: -Infinity,
  End: Infinity,
}

export function ThresholdHandle({ name, unit, stops, value, allows, onMove }: Props) {
  const allowed = stops.filter((stop) => stop === value || allows(stop))
  const [least = value, most = value] = [allowed[0], allowed.at(-1)]
  const place = stops.indexOf(value)
  /** How far from the line the pointer took hold, in bars. */
  const grip = useRef(0)

  function moveTo(wanted: number): void {
    const stop = stops[Math.min(Math.max(wanted, stops.indexOf(least)), stops.indexOf(most))]
    if (stop !== undefined && stop !== value) onMove(stop)
  }

  function placeOf({ currentTarget, clientX }: TargetedPointerEvent<HTMLElement>): number {
    const { left, width } = (currentTarget.parentElement as HTMLElement).getBoundingClientRect()
    return ((clientX - left) / width) * stops.length
  }

  return (
    <div
      class="threshold"
      style={{ '--at': place }}
      role="slider"
      tabIndex={0}
      aria-label={name}
      aria-valuemin={least}
      aria-valuemax={most}
      aria-valuenow={value}
      onKeyDown={(event) => {
        const step = STEPS[event.key]
        if (step === undefined) return
        event.preventDefault()
        moveTo(place + step)
      }}
      onPointerDown={(event) => {
        grip.current = placeOf(event) - place
        event.currentTarget.setPointerCapture(event.pointerId)
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId))
          moveTo(Math.round(placeOf(event) - grip.current))
      }}
    >
      <span>
        ‹ {name} <b>{value + unit}</b> ›
      </span>
    </div>
  )
}
