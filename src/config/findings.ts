import type { Problem } from '../model/fusion-error'

/** What is wrong with a config, and what only looks wrong. */
export interface Findings {
  errors: Problem[]
  warnings: Problem[]
}
