// This tab's copy of the reviews and their answers. An answer shows at once, and is kept until the server has it.
import {
  type Answer,
  type OpenReview,
  type PageAnswer,
  type Step,
  isSameChoice,
} from '../../model/review-page'
import { Refusal, fetchReviews, fetchStanding, saveStep } from './server'

export type Answers = ReadonlyMap<OpenReview, Answer>

/** What the user must see before they go on. */
export type Trouble =
  /** The page keeps trying. */
  | { readonly kind: 'unsaved'; readonly why: string }
  | { readonly kind: 'refused'; readonly why: string; readonly answers: readonly Answer[] }
  | { readonly kind: 'new-run' }

/** How often other tabs' answers are fetched, and unsaved ones sent again. */
const SYNC_MS = 1500
const PATIENCE_MS = 2000
const NO_REPLY = '"fusion review" does not reply. If it is suspended, bring it back with fg.'

export const keyOf = ({ source, accountId }: Pick<Answer, 'source' | 'accountId'>) =>
  JSON.stringify([source, accountId])

export function answerTo(
  { source, accountId }: OpenReview,
  more: Omit<Answer, 'source' | 'accountId'>,
): Answer {
  return { source, accountId, ...more }
}

export class AnswerBook {
  reviews: readonly OpenReview[] = []
  /** Goes up whenever a run has changed the reviews. It is 0 until they are loaded. */
  edition = 0
  trouble: Trouble | undefined
  /** Why the server could not be asked for news. */
  silence: string | undefined
  /** What was chosen and typed for an answer that was not saved, so that its review opens as it was left. */
  readonly drafts = new Map<string, Answer>()

  private saved = new Map<string, Answer>()
  private pending = new Map<string, Answer>()
  /** In order, so that an undo never overtakes its answer. */
  private queue: Step[] = []
  /** For each step, what it gave and what would take that back. */
  private undoing: { review: OpenReview; given: Answer; earlier: Answer }[][] = []
  private seen: { run?: string; version?: string } = {}
  private isSyncing = false
  private patience: number | undefined

  constructor(private readonly onChange: () => void) {}

  start(): void {
    void this.sync()
    setInterval(() => void this.sync(), SYNC_MS)
    addEventListener('focus', () => void this.sync())
    addEventListener('beforeunload', (event) => this.queue.length > 0 && event.preventDefault())
  }

  get unsaved(): Answer[] {
    return [...this.pending.values()]
  }

  get canUndo(): boolean {
    return this.undoing.length > 0
  }

  /** One with no answer has a null decision. */
  answerOf(review: OpenReview): Answer {
    const key = keyOf(review)
    return this.pending.get(key) ?? this.saved.get(key) ?? answerTo(review, { decision: null })
  }

  isSaved(review: OpenReview): boolean {
    return Boolean(this.saved.get(keyOf(review))?.decision)
  }

  give(answers: Answers): void {
    this.undoing.push(
      [...answers].map(([review, given]) => {
        const earlier = this.answerOf(review)
        return { review, given, earlier: given.comment === undefined ? earlier : { comment: '', ...earlier } }
      }),
    )
    this.send(answers)
  }

  /** An answer that was changed elsewhere since is not this tab's to take back. */
  undo(): { undone: OpenReview[]; left: number } {
    const step = this.undoing.pop() ?? []
    const ours = step.filter(({ review, given }) => isSameChoice(given, this.answerOf(review)))
    this.send(new Map(ours.map(({ review, earlier }) => [review, earlier])))
    return { undone: ours.map(({ review }) => review), left: step.length - ours.length }
  }

  /** Closes the notice, and stops trying to save. Gives the first review that is left without its answer. */
  dismiss(): OpenReview | undefined {
    const { trouble } = this
    const [first] =
      trouble?.kind === 'refused'
        ? trouble.answers
        : this.giveUp(trouble?.kind === 'unsaved' ? this.queue : [])
    this.trouble = undefined
    this.onChange()
    return first && this.reviews.find((review) => keyOf(review) === keyOf(first))
  }

  private send(answers: Answers): void {
    const withShown = [...answers].map(([review, answer]): PageAnswer => {
      const { decision, identity } = this.answerOf(review)
      this.drafts.delete(keyOf(review))
      return { ...answer, shown: { decision, identity, question: review.question } }
    })
    if (withShown.length > 0) this.setQueue([...this.queue, { id: crypto.randomUUID(), answers: withShown }])
    this.onChange()
    void this.sync()
  }

  private setQueue(queue: Step[]): void {
    const hasMoved = queue[0] !== this.queue[0]
    this.queue = queue
    this.pending = new Map(queue.flatMap(({ answers }) => answers.map((answer) => [keyOf(answer), answer])))
    if (!hasMoved) return

    clearTimeout(this.patience)
    if (this.trouble?.kind === 'unsaved') this.trouble = undefined
    if (queue.length === 0) return
    this.patience = setTimeout(() => {
      this.trouble ??= { kind: 'unsaved', why: NO_REPLY }
      this.onChange()
    }, PATIENCE_MS)
  }

  private giveUp(steps: readonly Step[]): Answer[] {
    const answers = steps.flatMap((step) => step.answers)
    for (const answer of answers.filter(({ decision }) => decision)) this.drafts.set(keyOf(answer), answer)
    // Undo must not take back another tab's answer that happens to equal one of these.
    const keys = new Set(answers.map(keyOf))
    this.undoing = this.undoing
      .map((step) => step.filter(({ review }) => !keys.has(keyOf(review))))
      .filter((step) => step.length > 0)
    this.setQueue(this.queue.filter((step) => !steps.includes(step)))
    return answers
  }

  /** One call at a time, so that no reply is older than what the page has saved. */
  private async sync(): Promise<void> {
    if (this.isSyncing) return
    this.isSyncing = true

    try {
      do {
        while (this.queue[0]) await this.save(this.queue[0])
        await this.catchUp()
      } while (this.queue.length > 0)
    } catch (error) {
      this.silence = (error as Error).message
      if (this.queue.length > 0 && this.trouble?.kind !== 'refused')
        this.trouble = { kind: 'unsaved', why: this.silence }
      this.onChange()
    } finally {
      this.isSyncing = false
    }
  }

  private async save(step: Step): Promise<void> {
    try {
      await saveStep(step)
      for (const answer of step.answers) this.saved.set(keyOf(answer), answer)
      this.setQueue(this.queue.filter((other) => other !== step))
    } catch (error) {
      if (!(error instanceof Refusal)) throw error

      const earlier = this.trouble?.kind === 'refused' ? this.trouble.answers : []
      this.trouble = { kind: 'refused', why: error.message, answers: [...earlier, ...this.giveUp([step])] }
    }
    this.onChange()
  }

  private async catchUp(): Promise<void> {
    const standing = await fetchStanding(this.seen.version)
    if (standing && standing.run !== this.seen.run) this.takeReviews(await fetchReviews())
    if (!standing && !this.silence) return

    if (standing) {
      this.saved = new Map(standing.answers.map((answer) => [keyOf(answer), answer]))
      this.seen = standing
    }
    this.silence = undefined
    this.onChange()
  }

  private takeReviews(reviews: readonly OpenReview[]): void {
    const questionsIn = (all: readonly OpenReview[]) =>
      all.map((review) => keyOf(review) + review.question).join()
    if (this.edition > 0 && questionsIn(reviews) === questionsIn(this.reviews)) return

    // The next key must not answer a review that has only just appeared under it.
    if (this.reviews.length > 0) this.trouble ??= { kind: 'new-run' }
    this.reviews = reviews
    this.undoing = []
    this.edition++
  }
}
