// `fusion review`, without the terminal or the page: what is open, and recording the answers.
import { digestOf } from '../../files/file-change'
import { FusionError } from '../../model/fusion-error'
import { type AccountResult, accountRefText } from '../../model/results'
import {
  type Answer,
  type OpenReview,
  type PageAnswer,
  type Standing,
  isSameChoice,
} from '../../model/review-page'
import { spentRowTest } from '../../offline/answers'
import type { Watcher } from '../../offline/audience'
import { openWithState } from '../../offline/opening'
import { withWorkspaceLock } from '../../store/lock'
import { saveFiles } from '../../store/save-files'
import { type State, stateVersion, versionOf } from '../../store/state'
import { didYouMean } from '../../values/nearest'
import { decisionsFileIn, readDecisions } from '../../workspace/decisions'
import { type DecisionChange, changedDecisionsFile } from '../../workspace/decisions-file'
import { resolveAccount } from '../../workspace/ref'
import type { WorkspaceOptions } from '../../workspace/workspace'
import { resultsInReview, reviewRenderer } from './open-reviews'

export type AnsweredResult = AccountResult & Pick<OpenReview, 'answer'>

const QUESTION_LENGTH = 16

/** It may stay open for hours, so it follows the runs and the edits to decisions.csv that happen meanwhile. */
export class ReviewDesk {
  private version: string
  private opened: ReturnType<typeof openWithState>

  constructor(
    private readonly options: WorkspaceOptions,
    private readonly watcher: Watcher,
  ) {
    this.version = stateVersion(options.directory)
    this.opened = openWithState(options, watcher)
  }

  list(): AnsweredResult[] {
    const answers = this.writtenAnswers()
    const { state } = this.current()
    return resultsInReview(state).map((result) => ({
      ...result,
      answer: answers.get(state.tenant.managedKey(result.source, result.accountId)) ?? null,
    }))
  }

  forPage(): OpenReview[] {
    const { workspace, state } = this.current()
    const render = reviewRenderer(workspace.config, state.tenant)
    return this.list().map((result) => ({
      ...render(result),
      question: questionOf(state, result),
      answer: result.answer,
    }))
  }

  /** Nothing, while it is still the version that a page has seen. */
  standingSince(seen: string | undefined): Standing | undefined {
    const { directory } = this.options
    const run = stateVersion(directory)
    const version = `${run} ${versionOf(decisionsFileIn(directory).path)}`
    return version === seen ? undefined : { run, version, answers: [...this.writtenAnswers().values()] }
  }

  accountNamed(ref: string): Pick<Answer, 'source' | 'accountId'> {
    const { source, accountId } = resolveAccount(ref, this.current())
    return { source, accountId }
  }

  /** Saves all or none. Gives them as they were saved. */
  record(answers: readonly (Answer | PageAnswer)[]): Promise<DecisionChange[]> {
    const { directory } = this.options

    return withWorkspaceLock(directory, async () => {
      const { state } = this.current()
      const written = this.writtenAnswers()
      const changes = answers.map((answer) => {
        const key = state.tenant.managedKey(answer.source, answer.accountId)
        const review = openReviewOf(answer, state.results.get(key))
        if ('shown' in answer) refuseIfStale(answer, questionOf(state, review), written.get(key))
        return changeFor(answer, review, state)
      })
      saveFiles(directory, changedDecisionsFile(directory, changes))
      return changes
    })
  }

  private current(): ReturnType<typeof openWithState> {
    const version = stateVersion(this.options.directory)
    if (version !== this.version) {
      this.opened = openWithState(this.options, this.watcher)
      this.version = version
    }
    return this.opened
  }

  /** To the open reviews. A row that answered an earlier one is none. */
  private writtenAnswers(): Map<string, Answer> {
    const { state } = this.current()
    const isSpent = spentRowTest(state)

    return new Map(
      readDecisions(decisionsFileIn(this.options.directory)).flatMap((row) => {
        const { source, accountId, linkTo, comment } = row
        const key = state.tenant.managedKey(source, accountId)
        const result = state.results.get(key)
        if (result?.outcome !== 'review' || isSpent(row, result)) return []
        return [[key, { source, accountId, decision: linkTo ? 'link' : 'new', identity: linkTo, comment }]]
      }),
    )
  }
}

function questionOf({ applied }: State, { source, accountId, candidates }: AccountResult): string {
  const asked = candidates.map(({ identity, personId, evidence }) => [
    identity,
    personId,
    evidence.map(({ value }) => value),
  ])
  return digestOf(JSON.stringify([applied.nextRound(source, accountId), asked])).slice(0, QUESTION_LENGTH)
}

function openReviewOf(answer: Answer, result: AccountResult | undefined): AccountResult {
  if (result?.outcome === 'review') return result
  throw new FusionError('bad-input', `${accountRefText(answer)} has no open review. ${standingOf(result)}`)
}

function refuseIfStale(answer: PageAnswer, question: string, written: Answer | undefined): void {
  const ref = accountRefText(answer)
  if (answer.shown.question !== question)
    throw new FusionError('bad-input', `A run has changed the review of ${ref}. Look at it again.`)
  if (isSameChoice(answer.shown, written)) return

  const change = written
    ? `has been answered with ${written.identity ? `a link to @${written.identity}` : '"new"'}`
    : 'has had its answer withdrawn'
  throw new FusionError('bad-input', `${ref} ${change} meanwhile, in another tab or in decisions.csv.`)
}

function changeFor(
  { decision, identity: typed, comment }: Answer,
  review: AccountResult,
  { applied }: State,
): DecisionChange {
  const { source, accountId, accountName } = review
  const identity = decision === 'link' ? candidateNamed(typed ?? '', review) : undefined
  const round = applied.nextRound(source, accountId)
  return { source, accountId, accountName, decision, identity, comment, ...(round > 1 && { round }) }
}

function standingOf(result: AccountResult | undefined): string {
  if (!result) return 'No run has seen it yet. Try "fusion run".'
  if (result.identity) return `It belongs to @${result.identity}. To change that, use "fusion unlink".`
  return `The last run left it ${result.outcome}.`
}

function candidateNamed(typed: string, review: AccountResult): string {
  const offered = review.candidates.flatMap(({ identity }) => identity ?? [])
  const [name, namesake] = offered.filter((each) => each.toLowerCase() === typed.toLowerCase())
  if (name !== undefined && namesake === undefined) return name

  const ref = accountRefText(review)
  if (namesake)
    throw new FusionError('bad-input', `Two candidates for ${ref} are named @${name}. Answer it in ISC.`)

  const names = offered.map((each) => `@${each}`).join(', ') || 'nobody'
  const hint = didYouMean(typed, offered, '@') || ' To give it to someone else, use "fusion unlink --to".'
  throw new FusionError('bad-input', `The review of ${ref} offers ${names}, not @${typed}.${hint}`)
}
