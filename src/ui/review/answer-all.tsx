// Answers every open review that the filter shows, once the user has seen how many that is.
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { OpenReview } from '../../model/review-page'
import { counted, number } from '../../values/counts'
import { isRival } from '../shared/rivals'
import { type Answers, answerTo } from './answers'

interface Props {
  readonly open: readonly OpenReview[]
  readonly onAnswer: (answers: Answers) => void
}

type Decision = 'link' | 'new'

export function AnswerAll({ open, onAnswer }: Props) {
  const [asked, setAsked] = useState<Decision>()

  return (
    <div class="spread">
      <p class="muted" role="status">
        {counted(open.length, 'review')} shown with no answer
      </p>
      <div class="spread">
        <button type="button" disabled={open.length === 0} onClick={() => setAsked('link')}>
          Link all…
        </button>
        <button type="button" disabled={open.length === 0} onClick={() => setAsked('new')}>
          All are new…
        </button>
      </div>
      {asked && (
        <Confirmation decision={asked} open={open} onAnswer={onAnswer} onClose={() => setAsked(undefined)} />
      )}
    </div>
  )
}

/** With a tie, "the best candidate" would be a matter of chance. */
function hasClearBest({ candidates: [best, ...others] }: OpenReview): boolean {
  return Boolean(best?.identity) && (best?.score ?? 0) > Math.max(-1, ...others.map(({ score }) => score))
}

function Confirmation({
  decision,
  open,
  onAnswer,
  onClose,
}: Props & { decision: Decision; onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => dialog.current?.showModal(), [])

  const isLink = decision === 'link'
  const reviews = isLink ? open.filter(hasClearBest) : open
  const ties = open.length - reviews.length
  const cautioned = reviews.filter(({ candidates }) => candidates[0]?.note).length
  const rivalled = reviews.filter((review) =>
    review.candidateAccounts[0]?.some((held) => isRival(held, review)),
  ).length
  const scores = reviews.map(({ score }) => score ?? 0).sort((a, b) => a - b)

  function confirm(): void {
    const identityFor = ({ candidates }: OpenReview) =>
      isLink ? (candidates[0]?.identity ?? undefined) : undefined
    onAnswer(
      new Map(
        reviews.map((review) => [review, answerTo(review, { decision, identity: identityFor(review) })]),
      ),
    )
    dialog.current?.close()
  }

  return (
    <dialog ref={dialog} class="card" aria-labelledby="question" onClose={onClose}>
      <div class="inset">
        <h2 id="question">
          {isLink
            ? `Link ${counted(reviews.length, 'account')}?`
            : `Answer “new” for ${counted(reviews.length, 'account')}?`}
        </h2>
        <p>
          {isLink
            ? 'Each is linked to its best candidate.'
            : 'Each becomes a person of its own, if its source creates people.'}{' '}
          {reviews.length > 0 && `Their scores run from ${scores[0]} to ${scores.at(-1)}.`}
        </p>
        {isLink && cautioned > 0 && (
          <p class="failure">Among them: {number(cautioned)} with a warning, such as a possible twin.</p>
        )}
        {isLink && rivalled > 0 && (
          <p class="failure">
            Among them: {number(rivalled)} whose candidate already has an account in the same source.
          </p>
        )}
        {ties > 0 && <p>Left for you to answer: {number(ties)} with no single best candidate.</p>}
        <p class="muted">You can undo this until the next run.</p>
        <div class="spread">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="button" class="primary" disabled={reviews.length === 0} onClick={confirm}>
            {isLink ? 'Link' : 'Answer'} {number(reviews.length)}
          </button>
        </div>
      </div>
    </dialog>
  )
}
