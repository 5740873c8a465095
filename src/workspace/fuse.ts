// `fusion run` and `fusion dryrun`, without the terminal.
import { createHash } from 'node:crypto'
import { isAbsolute, join, relative, resolve } from 'node:path'
import { isRecord } from '../model/attributes'
import type { Problem } from '../model/fusion-error'
import { reportPage } from '../report/page/report-page'
import { unusedDecisions } from './answers'
import { driveFor } from './drive'
import { type Truth, readTruth } from './input/truth'
import { withWorkspaceLock } from './lock'
import { notingWarnings } from './noted-warnings'
import { mailFiles } from './output/mail-files'
import { reportSubjectOf } from './output/report-subject'
import { peopleIn, resultFiles } from './output/result-files'
import { MOST_PASSES, type Mode, type Passes, runPasses } from './passes'
import { type Quality, measureQuality } from './quality'
import type { AccountResult } from './results'
import { makePrivateFolder } from './saving/private-folder'
import { saveFiles } from './saving/save-files'
import type { Audience } from './stage'
import { type State, assertKnownFormat, emptyState, loadState, stateFiles } from './state'
import {
  type Workspace,
  type WorkspaceOptions,
  assertIsWorkspace,
  fileFromArgument,
  openWorkspace,
} from './workspace'

export interface FuseOptions extends WorkspaceOptions {
  readonly mode: Mode
  readonly fresh?: boolean
  readonly out?: string
  readonly truth?: string
}

export interface Fused extends Passes {
  readonly people: number
  readonly results: readonly AccountResult[]
  /** Relative to the workspace, if they are in it. */
  readonly files: Readonly<Record<string, string>>
  readonly quality: Quality | undefined
}

export interface Watcher extends Audience {
  readonly warn: (problem: Problem) => void
}

/** The state as the last run left it, and the user's files, checked. Writes nothing. */
export function openWithState(
  options: WorkspaceOptions & { fresh?: boolean },
  { warn }: Watcher,
): { workspace: Workspace; state: State } {
  assertIsWorkspace(options)
  assertKnownFormat(options.directory)
  const state = options.fresh ? emptyState() : loadState(options.directory)
  const workspace = openWorkspace(options, state.tenant)
  workspace.warnings.forEach((warning) => warn(warning))
  return { workspace, state }
}

/** Of `--truth`, if it was given. */
export function truthFor(
  { directory, truth }: Pick<FuseOptions, 'directory' | 'truth'>,
  { feeds, config }: Workspace,
): Truth | undefined {
  const managed = feeds.slice(0, config.sources.length)
  return truth ? readTruth(fileFromArgument(directory, truth), managed) : undefined
}

export function fuse(options: FuseOptions, watcher: Watcher): Promise<Fused> {
  assertIsWorkspace(options)
  const work = () => fuseAndWrite(options, watcher)
  return options.mode === 'dry' ? work() : withWorkspaceLock(options.directory, work)
}

async function fuseAndWrite(options: FuseOptions, audience: Watcher): Promise<Fused> {
  const { directory, mode } = options
  const { watcher, warnings } = notingWarnings(audience)
  const { workspace, state } = openWithState(options, watcher)
  const truth = truthFor(options, workspace)
  const folder = makeOutputFolder(options)
  noteRecipe(workspace, state, watcher)
  state.lastConfig = workspace.written

  const peopleBefore = peopleIn(state.tenant)
  const passes = await runPasses(workspace, state, mode, watcher)
  unusedDecisions(workspace.decisions, state.results).forEach((warning) => watcher.warn(warning))
  if (mode === 'until-settled' && !passes.isSettled) {
    watcher.warn({
      message: `Pass ${MOST_PASSES} still changed something. A small accountLimit or maxNewReviewsPerRun does that, as do thousands of open reviews under deferLookAlikes, or a template with refresh that never gives the same twice.`,
    })
  }

  const subject = reportSubjectOf({ ...passes, mode, workspace, state, peopleBefore, warnings, truth })
  const report = await driveFor(watcher, reportPage(subject))

  const files = resultFiles(folder, state, passes.plan, report)
  if (mode === 'dry') {
    saveFiles(folder, Object.values(files))
  } else {
    const mail = mailFiles(join(folder, 'mail'), state.tenant.emails, { isFresh: options.fresh === true })
    saveFiles(directory, [...stateFiles(directory, state), ...Object.values(files), ...mail])
  }

  return {
    ...passes,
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

export function recipeDigestOf({ settings }: Pick<Workspace, 'settings'>): string {
  const cards: unknown[] = Array.isArray(settings.sources) ? settings.sources : []
  const activityTests = cards
    .filter(isRecord)
    .flatMap(({ name, activeWhen }) => (activeWhen ? [{ name, activeWhen }] : []))
  const recipe = [
    settings.attributeMerge,
    settings.attributeMaps,
    settings.normalAttributeDefinitions,
    ...activityTests,
  ]
  return createHash('sha256').update(JSON.stringify(recipe)).digest('hex')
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
      'The maps or definitions have changed, but stored people keep their values until an account of theirs changes. To update everyone, run once with --set forceAttributeRefresh=true.',
  })
}

function relativeIfInside(directory: string, path: string): string {
  const inside = relative(directory, path)
  return inside.startsWith('..') || isAbsolute(inside) ? path : inside
}
