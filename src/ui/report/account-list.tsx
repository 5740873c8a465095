// A list of any length, of which only the rows in view are drawn.
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { accountRefText } from '../../model/results'
import { OUTCOME_NAMES } from '../shared/words'
import type { Row } from './embedded'

interface Props {
  readonly rows: readonly Row[]
  /** Of the chosen row. */
  readonly place: number
  /** What follows a score. */
  readonly unit: string
  readonly onPick: (row: Row | undefined) => void
}

const ROW_HEIGHT = 56
/** Enough to fill the list at its tallest. */
const ROWS_DRAWN = 16
/** Browsers refuse much taller elements. Past it, a pixel of scrolling covers more of the list. */
const TALLEST = 8_000_000

const STEPS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -8,
  PageDown: 8,
  Home: -Infinity,
  End: Infinity,
}

export function AccountList({ rows, place, unit, onPick }: Props) {
  const list = useRef<HTMLDivElement>(null)
  const [scrolled, setScrolled] = useState(0)

  const fullHeight = rows.length * ROW_HEIGHT
  const height = Math.min(fullHeight, TALLEST)
  const inView = list.current?.clientHeight ?? 0
  const pace = fullHeight > height ? (fullHeight - inView) / (height - inView) : 1
  const offset = scrolled * pace

  useLayoutEffect(() => {
    const element = list.current as HTMLElement
    const top = place * ROW_HEIGHT
    const nearest = Math.min(top, Math.max(element.scrollTop * pace, top + ROW_HEIGHT - element.clientHeight))
    element.scrollTop = nearest / pace
    setScrolled(element.scrollTop)
  }, [rows, place, pace])

  const first = Math.max(0, Math.floor(offset / ROW_HEIGHT) - 1)
  const drawn = rows.slice(first, first + ROWS_DRAWN)
  const chosen = drawn[place - first]

  return (
    <div
      ref={list}
      class="account-list"
      role="listbox"
      tabIndex={0}
      aria-label="Accounts"
      aria-activedescendant={chosen && `account-${chosen.at}`}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
      onKeyDown={(event) => {
        const step = STEPS[event.key]
        if (step === undefined) return
        event.preventDefault()
        onPick(rows[Math.min(Math.max(place + step, 0), rows.length - 1)])
      }}
    >
      <div style={{ height: `${height}px` }}>
        {drawn.map((row, at) => (
          <div
            key={row.at}
            id={`account-${row.at}`}
            role="option"
            aria-selected={row === chosen}
            aria-posinset={first + at + 1}
            aria-setsize={rows.length}
            style={{ top: `${(first + at) * ROW_HEIGHT - offset + scrolled}px`, height: `${ROW_HEIGHT}px` }}
            onClick={() => onPick(row)}
          >
            <Summary row={row} unit={unit} />
          </div>
        ))}
      </div>
    </div>
  )
}

function Summary({ row, unit }: { row: Row; unit: string }) {
  const { accountId, accountName, summary, outcome, best } = row
  // An account whose name is just its id is better known by its values.
  const name = accountName === accountId && summary ? summary : accountName

  return (
    <>
      <span class="name">{name}</span>
      <b>{best ? best + unit : ''}</b>
      <span class="muted">{accountRefText(row)}</span>
      <span class="muted">
        <span class={`dot ${outcome}`} />
        {OUTCOME_NAMES[outcome]}
      </span>
    </>
  )
}
