import type { AccountResult } from '../../model/results'
import type { Plan } from '../../plan/aggregation'
import type { Person } from '../../plan/person'
import type { Estimate } from '../estimate'
import type { JoinResult } from '../join-result'
import type { SourceRows } from './data-quality'

/** What a report is about: a workspace's run of several passes, or one dry run in a tenant. */
export interface ReportSubject {
  readonly title: string
  readonly subtitle: string
  /** The last pass's. A reset has none. */
  readonly plan: Plan | undefined
  readonly identityNameOf: (person: Person) => string | null

  readonly results: readonly AccountResult[]
  readonly sources: readonly SourceRows[]
  readonly people: number
  /** By source, then account id: the name of the account's real identity, or blank for nobody. */
  readonly truth?: ReadonlyMap<string, ReadonlyMap<string, string>>

  /** `messages` may be only the first few. */
  readonly warnings: { readonly count: number; readonly messages: readonly string[] }
  /** The Fusion accounts that were stored before, and are left out now. */
  readonly dropped: readonly { readonly key: string; readonly name: string }[]
  readonly joins: readonly JoinResult[]
  readonly removals: Plan['removals']
  /** Only a dry run has one. */
  readonly estimate?: Estimate
}
