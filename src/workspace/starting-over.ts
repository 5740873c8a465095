// What `--fresh` and a pull keep of the state that they replace, and what they discard.
import { existsSync } from 'node:fs'
import { FusionError } from '../model/fusion-error'
import { recallAppliedAnswers } from './answers'
import { AppliedAnswers } from './applied-answers'
import { decisionsFileIn, readDecisions } from './input/decisions'
import { idsInResults } from './issued-ids'
import { peopleIn } from './output/result-files'
import { emptyState, loadState } from './state'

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
