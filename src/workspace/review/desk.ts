// `fusion review`, without the terminal or the page: what is open, and recording the answers.
import { FusionError } from '../../model/fusion-error'
import { type AccountResult, accountRefText, resultKey } from '../../model/results'
import type { Answer, OpenReview } from '../../model/review-page'
import { didYouMean } from '../../values/nearest'
import { type Watcher, openWithState } from '../fuse'
import { decisionsFileIn, readDecisions } from '../input/decisions'
import { withWorkspaceLock } from '../lock'
import { type DecisionChange, changedDecisionsFile } from '../output/decisions-file'
import { resolveAccount } from '../ref'
import { saveFiles } from '../saving/save-files'
import { stateVersion } from '../state'
import type { WorkspaceOptions } from '../workspace'
import { resultsInReview, reviewRenderer } from './open-reviews'

export type AnsweredResult = AccountResult & Pick<OpenReview, 'answer'>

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
    return resultsInReview(this.current().state).map((result) => ({
      ...result,
      answer: answers.get(resultKey(result.source, result.accountId)) ?? null,
    }))
  }

  forPage(): OpenReview[] {
    const { workspace, state } = this.current()
    const render = reviewRenderer(workspace.config, state.tenant)
    return this.list().map((result) => ({ ...render(result), answer: result.answer }))
  }

  accountNamed(ref: string): Pick<Answer, 'source' | 'accountId'> {
    const { source, accountId } = resolveAccount(ref, this.current())
    return { source, accountId }
  }

  /** Saves all or none. Gives them as they were saved. */
  record(answers: readonly Answer[]): Promise<DecisionChange[]> {
    return withWorkspaceLock(this.options.directory, async () => {
      const { results } = this.current().state
      const changes = answers.map((answer) =>
        checked(answer, results.get(resultKey(answer.source, answer.accountId))),
      )
      saveFiles(this.options.directory, changedDecisionsFile(this.options.directory, changes))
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

  private writtenAnswers(): Map<string, Answer> {
    const written = readDecisions(decisionsFileIn(this.options.directory))
    return new Map(
      written.map(({ source, accountId, linkTo, comment }) => [
        resultKey(source, accountId),
        { source, accountId, decision: linkTo ? 'link' : 'new', identity: linkTo, comment },
      ]),
    )
  }
}

function checked(answer: Answer, result: AccountResult | undefined): DecisionChange {
  if (result?.outcome !== 'review')
    throw new FusionError('bad-input', `${accountRefText(answer)} has no open review. ${standingOf(result)}`)

  const { source, accountId, accountName } = result
  const identity = answer.decision === 'link' ? candidateNamed(answer.identity ?? '', result) : undefined
  return { source, accountId, accountName, decision: answer.decision, identity, comment: answer.comment }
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
