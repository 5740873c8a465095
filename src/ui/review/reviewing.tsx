// Works through the reviews that fit the filter, one at a time.
import { useMemo, useState } from 'preact/hooks'
import { accountRefText, disagreementsOf } from '../../model/results'
import type { Answer, OpenReview } from '../../model/review-page'
import { counted, number } from '../../values/counts'
import { type Filter, type Filtering, NO_FILTER, applyFilter } from '../shared/filter'
import { FilterBar } from '../shared/filter-bar'
import { Header } from '../shared/frame'
import { useKeys } from '../shared/keys'
import { AnswerAll } from './answer-all'
import { type AnswerBook, type Answers, keyOf } from './answers'
import { Action, ReviewCard, describeAnswer } from './review-card'
import { TroubleNotice } from './trouble-notice'
import './review.css'

const FILTERING: Filtering<OpenReview> = {
  facets: [
    { name: 'Source', choicesOf: ({ source }) => [source] },
    { name: 'Disagrees on', choicesOf: ({ candidates }) => disagreementsOf(candidates[0]) },
    { name: 'Reason', choicesOf: ({ reason }) => (reason ? [reason] : []) },
  ],
  scoreOf: ({ score }) => score,
  textsOf: (review) => [
    accountRefText(review),
    review.accountName,
    ...review.candidates.map(({ identity }) => identity),
    ...[...(review.candidates[0]?.evidence ?? []), ...review.shown].map(({ value }) => value),
  ],
}

/** In a small window the review itself needs the room. */
function openIfRoomy(tools: HTMLDetailsElement | null): void {
  if (tools) tools.open = matchMedia('(min-width: 601px) and (min-height: 900px)').matches
}

export function Reviewing({ book }: { book: AnswerBook }) {
  const { reviews, trouble, unsaved } = book
  const isOpen = (review: OpenReview) => !book.answerOf(review).decision

  const [filter, setFilter] = useState(NO_FILTER)
  /** Past the last review is the page that says what is left. */
  const [current, setCurrent] = useState(() => reviews.find(isOpen))
  const [news, setNews] = useState('')
  /** A card reads its draft when it is made. */
  const [visit, setVisit] = useState(0)

  const shown = useMemo(() => applyFilter(reviews, filter, FILTERING), [reviews, filter])
  const place = current ? shown.indexOf(current) : shown.length
  const open = shown.filter(isOpen)
  const answered = reviews.filter((review) => book.isSaved(review)).length

  function changeFilter(next: Filter): void {
    setFilter(next)
    setCurrent(applyFilter(reviews, next, FILTERING).find(isOpen))
  }

  const skip = () => setCurrent(shown.slice(place + 1).find(isOpen))
  const back = () => setCurrent(shown[Math.max(0, place - 1)])

  function answerOne(review: OpenReview, answer: Answer): void {
    book.give(new Map([[review, answer]]))
    setNews(`${review.accountName}: ${describeAnswer(review, answer)}.`)
    skip()
  }

  function answerAll(given: Answers): void {
    book.give(given)
    setNews(`Answered ${counted(given.size, 'review')}.`)
    setCurrent(open.find((review) => !given.has(review)))
  }

  function returnTo(first: OpenReview | undefined): void {
    if (!first) return
    setFilter((now) => (applyFilter([first], now, FILTERING).length > 0 ? now : NO_FILTER))
    setCurrent(first)
    setVisit(visit + 1)
  }

  function takeBack(): void {
    const { undone, left } = book.undo()
    returnTo(undone[0])
    const others = left > 0 ? ` Left ${number(left)} that another tab has changed.` : ''
    if (undone.length + left > 0) setNews(`Took back ${counted(undone.length, 'answer')}.${others}`)
  }

  function dismissTrouble(): void {
    setNews('')
    returnTo(book.dismiss())
  }

  useKeys({ s: skip, b: back, u: takeBack })

  const moves = (
    <div class="moves">
      <Action shortcut="B" label="Back" onClick={place > 0 ? back : undefined} />
      <Action shortcut="S" label="Skip" onClick={current && skip} />
      <Action shortcut="U" label="Undo" onClick={book.canUndo ? takeBack : undefined} />
    </div>
  )

  return (
    <>
      <Header title="Reviews" subtitle="Each answer goes to decisions.csv at once. The next run applies it.">
        <label class="progress">
          <span>
            <b>{number(answered)}</b> of {number(reviews.length)} answered
          </span>
          <progress value={answered} max={reviews.length} />
        </label>
      </Header>

      <main>
        <details class="card tools" ref={openIfRoomy}>
          <summary>Filter, and answer many at once</summary>
          <div class="inset">
            <FilterBar rows={reviews} facets={FILTERING.facets} filter={filter} onChange={changeFilter} />
            <AnswerAll open={open} onAnswer={answerAll} />
          </div>
        </details>

        {trouble ? (
          <TroubleNotice trouble={trouble} unsaved={unsaved} onDismiss={dismissTrouble} />
        ) : (
          book.silence && (
            <p class="failure" role="alert">
              {book.silence}
            </p>
          )
        )}

        {current ? (
          <ReviewCard
            key={`${keyOf(current)} ${visit}`}
            review={current}
            answer={book.answerOf(current)}
            draft={book.drafts.get(keyOf(current))}
            position={`${number(place + 1)} of ${number(shown.length)}`}
            onAnswer={(answer) => answerOne(current, answer)}
          >
            {moves}
          </ReviewCard>
        ) : (
          <section class="card" aria-labelledby="ending">
            <Ending
              shown={shown.length}
              skipped={open.length}
              unsaved={unsaved.length}
              onRestart={() => setCurrent(open[0])}
            />
            <div class="actions">{moves}</div>
          </section>
        )}

        <p class="muted news" role="status">
          {news && !trouble && `${news} ${unsaved.length > 0 ? 'Saving…' : 'Saved.'}`}
        </p>
      </main>
    </>
  )
}

interface EndingProps {
  readonly shown: number
  readonly skipped: number
  readonly unsaved: number
  readonly onRestart: () => void
}

function Ending({ shown, skipped, unsaved, onRestart }: EndingProps) {
  if (unsaved > 0) {
    return (
      <div class="ending">
        <h2 id="ending">Saving {counted(unsaved, 'answer')}…</h2>
      </div>
    )
  }
  if (skipped > 0) {
    return (
      <div class="ending">
        <h2 id="ending">You skipped {counted(skipped, 'review')}</h2>
        <button type="button" class="primary" onClick={onRestart}>
          Go to the first
        </button>
      </div>
    )
  }
  return (
    <div class="ending">
      <h2 id="ending">{shown > 0 ? 'All of these are answered' : 'No review fits these filters'}</h2>
      {shown > 0 && (
        <p class="muted">
          When you are done, press Ctrl-C in the terminal. Then <code>fusion run</code> applies your answers.
        </p>
      )}
    </div>
  )
}
