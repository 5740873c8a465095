// What the server and a command's process tell each other. Results travel apart, as the lines of the reply.
import type { FusionError } from '../../src/model/fusion-error'
import type { LogLevel } from '../../src/model/log'

export const RESULTS_DESCRIPTOR = 3

export type Failure = Pick<FusionError, 'code' | 'message'>

/** The request goes this way because arguments and the environment can be read by other processes. */
export type ToCommand =
  { kind: 'run'; body: string; password: string } | { kind: 'go' } | { kind: 'stop'; reason: string }

export type FromCommand =
  | { kind: 'log'; level: LogLevel; message: string }
  | { kind: 'ended'; failure?: Failure; openReviews?: number }
