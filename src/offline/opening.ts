// Opens a workspace together with the state that its last run left.
import { existsSync } from 'node:fs'
import { FusionError, errorFromProblems } from '../model/fusion-error'
import type { Truth } from '../report/truth'
import { AppliedAnswers } from '../store/applied-answers'
import { idsInResults, refusalsOfLostState } from '../store/issued-ids'
import { peopleIn } from '../store/people'
import { type State, assertKnownFormat, emptyState, loadState } from '../store/state'
import { refusalsOfChangedFiles } from '../workspace/changed-files'
import { decisionsFileIn, readDecisions } from '../workspace/decisions'
import { readTruth } from '../workspace/truth'
import {
  type Workspace,
  type WorkspaceOptions,
  assertIsWorkspace,
  fileFromArgument,
  openWorkspace,
} from '../workspace/workspace'
import { recallAppliedAnswers } from './answers'
import type { Watcher } from './audience'

/**
 * The state as the last run left it, and the user's files, checked. Writes nothing.
 * What would stop a run only warns, unless the caller is about to save the state.
 */
export function openWithState(
  options: WorkspaceOptions & { fresh?: boolean },
  { warn }: Watcher,
  { savesState = false } = {},
): { workspace: Workspace; state: State } {
  const { directory, fresh } = options
  assertIsWorkspace(options)
  assertKnownFormat(directory)
  const state = fresh ? emptyState(answersToCarryOver(directory)) : loadState(directory)
  const workspace = openWorkspace(options, state.tenant)
  recallAppliedAnswers(state, workspace.decisions)

  const refusals = fresh
    ? []
    : [...refusalsOfLostState(directory, state), ...refusalsOfChangedFiles(workspace, state.tenant)]
  const stopping = refusals.map((refusal) => ({
    ...refusal,
    message: `${refusal.message} Until then, a run is refused.`,
  }))
  const warnings = savesState ? workspace.warnings : [...workspace.warnings, ...stopping]
  warnings.forEach((warning) => warn(warning))

  if (savesState && refusals.length > 0) throw errorFromProblems('refused', refusals)
  return { workspace: { ...workspace, warnings }, state }
}

/** Of `--truth`, if it was given. */
export function truthFor(
  { directory, truth }: { directory: string; truth?: string },
  { feeds, config }: Workspace,
): Truth | undefined {
  const managed = feeds.slice(0, config.sources.length)
  return truth ? readTruth(fileFromArgument(directory, truth), managed) : undefined
}

// What `--fresh` and a pull keep of the state that they replace, and what they discard.

/** Names go to other people when they are issued again, so an old answer must know whom it meant. */
export function answersToCarryOver(directory: string): AppliedAnswers {
  const file = decisionsFileIn(directory)
  if (!existsSync(file.path)) return new AppliedAnswers()

  const state = unlessUnreadable(() => loadState(directory)) ?? emptyState()
  recallAppliedAnswers(state, unlessUnreadable(() => readDecisions(file)) ?? [])
  return state.applied.carriedOver()
}

export function countIssuedIds(directory: string): number {
  const { tenant } = unlessUnreadable(() => loadState(directory)) ?? emptyState()
  return peopleIn(tenant).length || idsInResults(directory).length
}

/** Starting over is the way past a damaged state. */
function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof FusionError) return undefined
    throw error
  }
}
