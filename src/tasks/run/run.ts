// `fusion run` and `fusion dryrun`, without the terminal.
import { isAbsolute, join, relative, resolve } from 'node:path'
import { digestOf } from '../../files/file-change'
import { resultFiles } from '../../graph/tables'
import type { AccountResult } from '../../model/results'
import { unusedDecisions } from '../../offline/answers'
import { type Watcher, driveFor } from '../../offline/audience'
import { countIssuedIds, openWithState, truthFor } from '../../offline/opening'
import { MOST_PASSES, type Mode, type Passes, runPasses } from '../../offline/passes'
import { type Quality, measureQuality } from '../../offline/quality'
import { restAfter, standingRest } from '../../offline/rest'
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
import { type Outlook, outlookOf } from './outlook'
import { type QuietRun, quietRunAfter, quietRunIn } from './quiet-run'
import { reportSubjectOf } from './report-subject'
import { NotedWarnings } from './warnings'

export interface FuseOptions extends WorkspaceOptions {
  readonly mode: Mode
  readonly fresh?: boolean
  readonly out?: string
  readonly truth?: string
}

export interface Fused extends Pick<Passes, 'passes' | 'changed' | 'deferredOnTheWay'> {
  readonly outlook: Outlook
  readonly people: number
  /** Under `--fresh`: how many people the earlier runs had. */
  readonly discardedIds?: number | undefined
  readonly results: readonly AccountResult[]
  /** Relative to the workspace, if they are in it. */
  readonly files: Readonly<Record<string, string>>
  readonly quality?: Quality | undefined
}

export function fuse(options: FuseOptions, watcher: Watcher): Promise<Fused> {
  assertIsWorkspace(options)
  const work = () => fuseAndWrite(options, watcher)
  return options.mode === 'dry' ? work() : withWorkspaceLock(options.directory, work)
}

async function fuseAndWrite(options: FuseOptions, audience: Watcher): Promise<Fused> {
  const { directory, mode } = options
  const startedAt = Date.now()
  const { watcher, inFull: warnings, heard } = new NotedWarnings(audience)
  const { workspace, state } = openWithState(options, watcher, { savesState: mode !== 'dry' })

  const isUsual = mode !== 'dry' && !options.out && !options.truth
  const quietRun = isUsual && quietRunIn(directory, standingRest(workspace, state))
  if (quietRun) return repeated(quietRun, state, watcher)

  const heardOnOpening = heard.length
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
  const files = resultFiles(folder, state, passes.plan, await driveFor(watcher, reportPage(subject)))
  const paths = Object.fromEntries(
    Object.entries(files).map(([name, { path }]) => [name, relativeIfInside(directory, path)]),
  )
  const outlook = outlookOf(passes)

  if (mode === 'dry') {
    saveFiles(folder, Object.values(files))
  } else {
    if (files.people.path === resolve(directory, PEOPLE_FILE))
      state.peopleDigest = digestOf(files.people.content ?? '')

    const heardSince = heard.slice(heardOnOpening)
    // The report tells what the earlier passes did, too.
    const toldOfChanges = [heardSince, subject.dropped, outlook.removals, outlook.joins]
    const isAsNext = isUsual && (!passes.changed || toldOfChanges.every(({ length }) => length === 0))
    const rest = restAfter(workspace, state.tenant, passes, startedAt)
    const next = rest && isAsNext ? quietRunAfter(files, paths, outlook, heardSince) : undefined

    const mail = mailFiles(join(folder, 'mail'), state.tenant.emails, { isFresh: options.fresh === true })
    const stateChanges = stateFiles(directory, state, rest && { ...rest, quietRun: next })
    saveFiles(directory, [...stateChanges, ...Object.values(files), ...mail])
  }

  return {
    ...passes,
    ...standingIn(state),
    outlook,
    discardedIds,
    files: paths,
    quality: truth && measureQuality(state.results.values(), truth),
  }
}

function repeated({ outlook, paths, warnings }: QuietRun, state: State, watcher: Watcher): Fused {
  watcher.log.info('No file and no setting has changed since the last run, so no pass is needed.')
  for (const warning of warnings) watcher.warn(warning)

  const deferredOnTheWay = new Map([...state.results].filter(([, { outcome }]) => outcome === 'deferred'))
  return { passes: 1, changed: false, deferredOnTheWay, outlook, files: paths, ...standingIn(state) }
}

function standingIn({ tenant, results }: State): Pick<Fused, 'people' | 'results'> {
  return { people: peopleIn(tenant).length, results: [...results.values()] }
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
