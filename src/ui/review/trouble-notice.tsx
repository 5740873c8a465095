// Stops the keys while answers are not being saved, so that no more are given in vain.
import { useLayoutEffect, useRef } from 'preact/hooks'
import { accountRefText } from '../../model/results'
import type { Answer } from '../../model/review-page'
import { counted, number } from '../../values/counts'
import type { Trouble } from './answers'

interface Props {
  readonly trouble: Trouble
  readonly unsaved: readonly Answer[]
  readonly onDismiss: () => void
}

const MOST_LISTED = 10

export function TroubleNotice({ trouble, unsaved, onDismiss }: Props) {
  const dialog = useRef<HTMLDialogElement>(null)
  const heading = useRef<HTMLHeadingElement>(null)
  useLayoutEffect(() => {
    dialog.current?.showModal()
    // The Enter that was meant to leave a comment must not press the button.
    heading.current?.focus()
  }, [])

  const answers = trouble.kind === 'refused' ? trouble.answers : unsaved
  const { title, text, button } = wordsFor(trouble, answers.length)

  return (
    <dialog ref={dialog} class="card" role="alertdialog" aria-labelledby="trouble" onClose={onDismiss}>
      <div class="inset">
        <h2 id="trouble" ref={heading} tabIndex={-1}>
          {title}
        </h2>
        {trouble.kind !== 'new-run' && <p class="failure">{trouble.why}</p>}
        {answers.length > 0 && (
          <ul class="unsaved">
            {answers.slice(0, MOST_LISTED).map((answer) => (
              <li>
                <bdi>{accountRefText(answer)}</bdi>: {describe(answer)}
              </li>
            ))}
            {answers.length > MOST_LISTED && <li>{number(answers.length - MOST_LISTED)} more</li>}
          </ul>
        )}
        <p class="muted">{text}</p>
        <button type="button" onClick={() => dialog.current?.close()}>
          {button}
        </button>
      </div>
    </dialog>
  )
}

function wordsFor({ kind }: Trouble, count: number) {
  switch (kind) {
    case 'unsaved':
      return {
        title: `${counted(count, 'answer is', 'answers are')} not saved yet`,
        text: 'This page keeps trying, and goes on by itself once that works.',
        button: 'Stop trying, and go back',
      }
    case 'refused':
      return {
        title: `${counted(count, 'answer was', 'answers were')} not saved`,
        text: 'Nothing was overwritten. Your choice and your comment are kept on the review.',
        button: 'Look again',
      }
    case 'new-run':
      return {
        title: 'A run has changed the reviews',
        text: 'The page now shows those that it left open.',
        button: 'Go on',
      }
  }
}

function describe({ decision, identity, comment }: Answer): string {
  const choice = decision === 'link' ? `link to ${identity}` : (decision ?? 'take the answer back')
  return comment ? `${choice} (“${comment}”)` : choice
}
