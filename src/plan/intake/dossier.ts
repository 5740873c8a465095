// A case, with what has been found out about it so far.
import type { Config } from '../../config/config'
import type { Candidate } from '../outcome'
import type { Case } from './cases'
import { type Decision, decide } from './decide'
import type { EarlierReview } from './earlier-review'
import type { Facts } from './facts'

export class Dossier {
  /** Whom its open form offers, as they score now. */
  offered: readonly Candidate[] | undefined
  private decided: Decision | undefined

  /** `earlier` is an answer about its head, or else an open form about any of its accounts. */
  constructor(
    private readonly config: Config,
    readonly subject: Case,
    readonly earlier: EarlierReview | undefined,
    readonly facts: Facts,
  ) {}

  /** By the facts so far. */
  get decision(): Decision {
    return (this.decided ??= decide(this.config, this.facts))
  }

  learn(facts: Partial<Facts>): void {
    Object.assign(this.facts, facts)
    this.decided = undefined
  }
}
