// One review, and the ways to answer it.
import type { ComponentChildren } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { type Answer, LONGEST_COMMENT, type OpenReview } from '../../model/review-page'
import { accountRefText } from '../../model/results'
import { Comparison } from '../shared/comparison'
import { useKeys } from '../shared/keys'
import { answerTo } from './answers'

interface Props {
  readonly review: OpenReview
  readonly answer: Answer | undefined
  /** An answer that could not be saved. The card starts from it. */
  readonly draft: Answer | undefined
  readonly position: string
  readonly onAnswer: (answer: Answer) => void
  readonly children: ComponentChildren
}

const DIGIT_KEYS = 9

export function describeAnswer({ createsPeople }: OpenReview, { decision, identity }: Answer): string {
  if (decision === 'link') return `link to ${identity}`
  return createsPeople ? 'a new person' : 'no match'
}

export function ReviewCard({ review, answer, draft, position, onAnswer, children }: Props) {
  const { accountName, reason, candidates, createsPeople } = review
  const start = draft ?? answer
  const [chosen, setChosen] = useState(() =>
    Math.max(
      0,
      candidates.findIndex(({ identity }) => identity?.toLowerCase() === start?.identity?.toLowerCase()),
    ),
  )
  const commentField = useRef<HTMLInputElement>(null)
  const identity = candidates[chosen]?.identity

  // The review before may have been read to its end.
  const card = useRef<HTMLElement>(null)
  useLayoutEffect(() => {
    if (card.current && card.current.getBoundingClientRect().top < 0) card.current.scrollIntoView()
  }, [])

  function give(decision: Pick<Answer, 'decision' | 'identity'>): void {
    const comment = commentField.current?.value.trim()
    onAnswer(answerTo(review, { ...decision, comment: comment || (answer?.comment ? '' : undefined) }))
  }
  const link = identity ? () => give({ decision: 'link', identity }) : undefined
  const create = () => give({ decision: 'new' })

  useKeys({
    ...Object.fromEntries(candidates.slice(0, DIGIT_KEYS).map((_, at) => [at + 1, () => setChosen(at)])),
    l: () => link?.(),
    n: create,
    c: () => commentField.current?.focus(),
  })

  const chooser = (at: number) => (
    <button type="button" class="choose" aria-pressed={at === chosen} onClick={() => setChosen(at)}>
      {at < DIGIT_KEYS && <kbd>{at + 1}</kbd>} {at === chosen ? 'Chosen' : 'Choose'}
    </button>
  )

  return (
    <section class="card" ref={card} aria-labelledby="account">
      <div class="inset subject">
        <div class="spread">
          <h2 id="account">
            <bdi>{accountName}</bdi> <bdi class="muted">{accountRefText(review)}</bdi>
          </h2>
          <p class="muted">{position}</p>
        </div>
        {answer?.decision ? (
          <p>
            <span class="dot linked" />
            Answered: {describeAnswer(review, answer)}. Answer again to change that.
          </p>
        ) : (
          <p class="muted">{reason}</p>
        )}
      </div>

      <Comparison
        subject={review}
        lineup={review}
        chosen={chosen}
        control={candidates.length > 1 ? chooser : undefined}
      />

      <div class="actions">
        <Action shortcut="L" label={`Link to ${identity ?? 'nobody'}`} onClick={link} isPrimary />
        <Action shortcut="N" label={createsPeople ? 'New person' : 'No match'} onClick={create} />
        <input
          ref={commentField}
          type="text"
          aria-label="Comment"
          placeholder="Comment (C)"
          maxLength={LONGEST_COMMENT}
          defaultValue={start?.comment}
        />
        {children}
      </div>
    </section>
  )
}

interface ActionProps {
  readonly shortcut: string
  readonly label: string
  readonly onClick: (() => void) | undefined
  readonly isPrimary?: boolean
}

export function Action({ shortcut, label, onClick, isPrimary }: ActionProps) {
  return (
    <button
      type="button"
      class={isPrimary ? 'primary' : undefined}
      aria-keyshortcuts={shortcut}
      disabled={!onClick}
      // The second click of a double click would answer the next review unseen.
      onClick={({ detail }) => detail < 2 && onClick?.()}
    >
      <kbd aria-hidden="true">{shortcut}</kbd> {label}
    </button>
  )
}
