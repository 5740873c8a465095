// The answers given so far. Each shows at once, and is taken back if it could not be saved.
import { useRef, useState } from 'preact/hooks'
import type { Answer, OpenReview } from '../../model/review-page'
import { saveAnswers } from './server'

export type Answers = ReadonlyMap<OpenReview, Answer>

export interface Answering {
  /** Has every review. One with no answer has a null decision. */
  readonly answers: Answers
  readonly isSaving: boolean
  readonly failure: string | undefined
  readonly canUndo: boolean
  readonly give: (given: Answers) => void
  /** Gives the reviews whose answers it took back. */
  readonly undo: () => OpenReview[]
}

export function answerTo(
  { source, accountId }: OpenReview,
  more: Omit<Answer, 'source' | 'accountId'>,
): Answer {
  return { source, accountId, ...more }
}

/** `onUnsaved` hears of the reviews whose answers had to be taken back. */
export function useAnswers(
  reviews: readonly OpenReview[],
  onUnsaved: (reviews: OpenReview[]) => void,
): Answering {
  const [answers, setAnswers] = useState<Answers>(
    () => new Map(reviews.map((review) => [review, review.answer ?? answerTo(review, { decision: null })])),
  )
  /** For each step, the answers that would take it back. */
  const [undoing, setUndoing] = useState<readonly Answers[]>([])
  const [unsaved, setUnsaved] = useState(0)
  const [failure, setFailure] = useState<string>()
  const queue = useRef(Promise.resolve(true))

  function change(changes: Answers, nextUndoing: readonly Answers[]): void {
    setAnswers(new Map([...answers, ...changes]))
    setUndoing(nextUndoing)
    setFailure(undefined)
    setUnsaved((count) => count + 1)

    // In order, so that an undo never overtakes its answer. A failure also drops the steps behind it.
    const before = unsaved > 0 ? queue.current : Promise.resolve(true)
    queue.current = before.then(async (isSound) => {
      try {
        if (isSound) await saveAnswers([...changes.values()])
        return isSound
      } catch (error) {
        setAnswers(answers)
        setUndoing(undoing)
        setFailure((error as Error).message)
        onUnsaved([...changes.keys()])
        return false
      } finally {
        setUnsaved((count) => count - 1)
      }
    })
  }

  function give(given: Answers): void {
    const earlier = [...given].map(([review, { comment }]): [OpenReview, Answer] => {
      const answer = answers.get(review) as Answer
      return [review, comment === undefined ? answer : { comment: '', ...answer }]
    })
    change(given, [...undoing, new Map(earlier)])
  }

  function undo(): OpenReview[] {
    const last = undoing.at(-1)
    if (last) change(last, undoing.slice(0, -1))
    return [...(last?.keys() ?? [])]
  }

  return { answers, isSaving: unsaved > 0, failure, canUndo: undoing.length > 0, give, undo }
}
