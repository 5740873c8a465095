// `fusion run` and `fusion dryrun`, without the terminal.
import { isAbsolute, join, relative, resolve } from 'node:path'
import { digestOf } from '../../files/file-change'
import { resultFiles } from '../../graph/tables'
import { describeProblem } from '../../model/fusion-error'
import { logTo } from '../../model/log'
import type { AccountResult } from '../../model/results'
import { unusedDecisions } from '../../offline/answers'
import { type Watcher, driveFor } from '../../offline/audience'
import { countIssuedIds, openWithState, truthFor } from '../../offline/opening'
import { MOST_PASSES, type Mode, type Passes, runPasses } from '../../offline/passes'
import { type Quality, measureQuality } from '../../offline/quality'
import { reportPage } from '../../report/page/report-page'
import { makePrivateFolder } from '../../store/drafts'
import { PEOPLE_FILE } from '../../store/issued-ids'
import { withWorkspaceLock } from '../../store/lock'
import { peopleIn } from '../../store/people'
import { saveFiles } from '../../store/save-files'
import { type State, stateFiles } from '../../store/state'
import {
  type Workspace,
  type WorkspaceOptions,
  assertIsWorkspace,
  recipeDigestOf,
} from '../../workspace/workspace'
import { mailFiles } from './mail-files'
import { reportSubjectOf } from './report-subject'

export interface FuseOptions extends WorkspaceOptions {
  readonly mode: Mode
  readonly fresh?: boolean
  readonly out?: string
  readonly truth?: string
}

export interface Fused extends Passes {
  readonly people: number
  /** Under `--fresh`: how many people the earlier runs had. */
  readonly discardedIds: number | undefined
  readonly results: readonly AccountResult[]
  /** Relative to the workspace, if they are in it. */
  readonly files: Readonly<Record<string, string>>
  readonly quality: Quality | undefined
}

export function fuse(options: FuseOptions, watcher: Watcher): Promise<Fused> {
  assertIsWorkspace(options)
  const work = () => fuseAndWrite(options, watcher)
  return options.mode === 'dry' ? work() : withWorkspaceLock(options.directory, work)
}

async function fuseAndWrite(options: FuseOptions, audience: Watcher): Promise<Fused> {
  const { directory, mode } = options
  const { watcher, warnings } = notingWarnings(audience)
  const { workspace, state } = openWithState(options, watcher, { savesState: mode !== 'dry' })
  const discardedIds = options.fresh && mode !== 'dry' ? countIssuedIds(directory) : undefined
  const truth = truthFor(options, workspace)
  const folder = makeOutputFolder(options)
  noteRecipe(workspace, state, watcher)
  state.lastConfig = workspace.written

  const peopleBefore = peopleIn(state.tenant)
  const passes = await runPasses(workspace, state, mode, watcher)
  unusedDecisions(workspace.decisions, state).forEach((warning) => watcher.warn(warning))
  if (mode === 'until-settled' && !passes.isSettled) {
    watcher.warn({
      message: `Pass ${MOST_PASSES} still changed something. A small accountLimit does that, as does a template with refresh that never gives the same twice.`,
    })
  }

  const subject = reportSubjectOf({ ...passes, mode, workspace, state, peopleBefore, warnings, truth })
  const report = await driveFor(watcher, reportPage(subject))

  const files = resultFiles(folder, state, passes.plan, report)
  if (mode === 'dry') {
    saveFiles(folder, Object.values(files))
  } else {
    if (files.people.path === resolve(directory, PEOPLE_FILE))
      state.peopleDigest = digestOf(files.people.content ?? '')
    const mail = mailFiles(join(folder, 'mail'), state.tenant.emails, { isFresh: options.fresh === true })
    saveFiles(directory, [...stateFiles(directory, state), ...Object.values(files), ...mail])
  }

  return {
    ...passes,
    discardedIds,
    people: peopleIn(state.tenant).length,
    results: [...state.results.values()],
    files: Object.fromEntries(
      Object.entries(files).map(([name, { path }]) => [name, relativeIfInside(directory, path)]),
    ),
    quality: truth && measureQuality(state.results.values(), truth),
  }
}

function makeOutputFolder({ directory, out, mode }: FuseOptions): string {
  const usual = resolve(directory, 'out')
  const folder = out ? resolve(out) : join(usual, mode === 'dry' ? 'dryrun' : '')
  if (!out) makePrivateFolder(usual)
  makePrivateFolder(folder)
  return folder
}

/** As in ISC, a changed map or definition reaches stored people only when they are refreshed. */
function noteRecipe(workspace: Workspace, state: State, { warn }: Watcher): void {
  const { config } = workspace
  const digest = recipeDigestOf(workspace)
  const refreshesAll = config.forceAttributeRefresh || config.forceAttributeRefreshEachRun || config.reset

  if (state.recipeDigest === undefined || refreshesAll) state.recipeDigest = digest
  if (state.recipeDigest === digest) return
  warn({
    message:
      'The maps or definitions have changed, but stored people keep the values that Match does not compare until an account of theirs changes. To update everyone, run once with --set forceAttributeRefresh=true.',
  })
}

function relativeIfInside(directory: string, path: string): string {
  const inside = relative(directory, path)
  return inside.startsWith('..') || isAbsolute(inside) ? path : inside
}

// Keeps what a command warns of, for its report.

/** The watcher still hears everything. `warnings` fills as the command goes on, with each of them once. */
function notingWarnings(watcher: Watcher): { watcher: Watcher; warnings: ReadonlySet<string> } {
  const warnings = new Set<string>()
  // The connector logs a config's warnings again, without the file's name.
  const echoes = new Set<string>()

  const warn: Watcher['warn'] = (problem) => {
    warnings.add(describeProblem(problem))
    echoes.add(describeProblem({ key: problem.key, message: problem.message }))
    watcher.warn(problem)
  }
  const log = logTo((level, message) => {
    if ((level === 'warn' || level === 'error') && !echoes.has(message)) warnings.add(message)
    watcher.log[level](message)
  })
  const inFull: Watcher['inFull'] = (line, messages) => {
    warnings.delete(line)
    for (const message of messages) warnings.add(message)
  }
  return { watcher: { ...watcher, warn, log, inFull }, warnings }
}
