// What `run` and `dryrun` put in the report page.
import type { Mode, Passes } from '../../offline/passes'
import { identityNameOf } from '../../offline/results'
import type { SourceRows } from '../../report/page/data-quality'
import type { ReportSubject } from '../../report/page/subject'
import type { Truth } from '../../report/truth'
import type { Account } from '../../sandbox/tenant'
import { peopleIn } from '../../store/people'
import type { State } from '../../store/state'
import type { Workspace } from '../../workspace/workspace'

export interface FinishedRun extends Passes {
  readonly mode: Mode
  readonly workspace: Workspace
  readonly state: State
  readonly peopleBefore: readonly Account[]
  readonly warnings: ReadonlySet<string>
  readonly truth: Truth | undefined
}

/** It tells neither the time nor the folder, so that the same state gives the same bytes. */
export function reportSubjectOf(run: FinishedRun): ReportSubject {
  const { mode, workspace, state, plan, joins, removals, estimate, truth } = run
  const kept = new Set(peopleIn(state.tenant).map(({ nativeIdentity }) => nativeIdentity))
  const messages = [...run.warnings]

  return {
    title: mode === 'dry' ? 'Identity Fusion: dry run' : 'Identity Fusion: run',
    subtitle: mode === 'dry' ? 'Nothing was saved, and ids are previews.' : '',
    plan,
    identityNameOf: (person) => identityNameOf(state.tenant, person),
    results: [...state.results.values()],
    sources: filesOf(workspace),
    people: kept.size,
    truth,
    warnings: { count: messages.length, messages },
    dropped: run.peopleBefore
      .filter(({ nativeIdentity }) => !kept.has(nativeIdentity))
      .map(({ nativeIdentity, name }) => ({ key: nativeIdentity, name })),
    joins,
    removals,
    estimate,
  }
}

function filesOf({ feeds, identities }: Workspace): SourceRows[] {
  const sources = feeds.map(({ name, columns, rows }) => ({
    name,
    rows,
    columns: columns.map((column) => column.name),
  }))
  return identities.length > 0 ? [...sources, { name: 'Identities', rows: identities }] : sources
}
