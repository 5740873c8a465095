import { drive } from '../commands/pacing'
import type { Steps } from '../model/steps'
import type { Audience } from './stage'

/** Runs long work outside a command, so that it shows its progress and can be stopped. */
export function driveFor<Result>(audience: Audience, steps: Steps<Result>): Promise<Result> {
  const { signal = new AbortController().signal, progress = () => {} } = audience
  return drive({ signal, progress }, steps)
}
