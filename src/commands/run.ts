import type { Applying } from '../apply/applying'
import type { Mailer } from '../isc/mailer'
import type { Loading } from '../load/loading'
import type { Notices } from '../model/notices'
import type { Progress } from '../model/steps'
import type { Plan } from '../plan/aggregation'
import type { Standing } from '../plan/standing'
import type { Diagnostics } from '../report/diagnostics'

/** For a host that wants more than ISC's wire formats hold. */
export interface Observer {
  readonly progress?: (progress: Progress) => void
  readonly planned?: (plan: Plan, standing: Standing) => void
  /** Hears of a plan's notices before they are logged. */
  readonly noted?: (notices: Notices) => void
  /** The time that a plan goes by, for a host that compares two plans. */
  readonly now?: number
  /** It looks into an aggregation's plan for what ISC has no place for, such as the evidence for a link. */
  readonly looksIntoPlan?: boolean
  /** For a dry run: see `AggregationOptions`. */
  readonly onlyPeople?: boolean
}

/** What a command that only reads works with. It can send email, and has no other way to change the tenant. */
export interface ReadingRun extends Loading {
  readonly mailer: Mailer
  readonly signal: AbortSignal
  readonly observer: Observer
  readonly diagnostics: Diagnostics
  /** Settles once the host can take more. */
  readonly send: (output: object) => void | Promise<void>
}

export interface WritingRun extends ReadingRun, Applying {}
