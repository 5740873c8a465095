// `fusion run` and `fusion dryrun`, without the terminal.
import { isAbsolute, join, relative, resolve } from 'node:path'
import { isRecord } from '../model/attributes'
import { type Problem, errorFromProblems } from '../model/fusion-error'
import { reportPage } from '../report/page/report-page'
import { recallAppliedAnswers, unusedDecisions } from './answers'
import { refusalsOfChangedFiles } from './changed-files'
import { digestOf } from './digest'
import { driveFor } from './drive'
import { type Truth, readTruth } from './input/truth'
import { PEOPLE_FILE, refusalsOfLostState } from './issued-ids'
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
import { answersToCarryOver, countIssuedIds } from './starting-over'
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
  /** Under `--fresh`: how many people the earlier runs had. */
  readonly discardedIds: number | undefined
  readonly results: readonly AccountResult[]
  /** Relative to the workspace, if they are in it. */
  readonly files: Readonly<Record<string, string>>
  readonly quality: Quality | undefined
}

export interface Watcher extends Audience {
  readonly warn: (problem: Problem) => void
}

/**
 * The state as the last run left it, and the user's files, checked. Writes nothing.
 * What would stop a run only warns, unless the caller is about to save the state.
 */
export function openWithState(
  options: WorkspaceOptions & { fresh?: boolean },
  { warn }: Watcher,
  { savesState = false } = {},
): { workspace: Workspace; state: State } {
  const { directory, fresh } = options
  assertIsWorkspace(options)
  assertKnownFormat(directory)
  const state = fresh ? emptyState(answersToCarryOver(directory)) : loadState(directory)
  const workspace = openWorkspace(options, state.tenant)
  recallAppliedAnswers(state, workspace.decisions)

  const refusals = fresh
    ? []
    : [...refusalsOfLostState(directory, state), ...refusalsOfChangedFiles(workspace, state.tenant)]
  const stopping = refusals.map((refusal) => ({
    ...refusal,
    message: `${refusal.message} Until then, a run is refused.`,
  }))
  const warnings = savesState ? workspace.warnings : [...workspace.warnings, ...stopping]
  warnings.forEach((warning) => warn(warning))

  if (savesState && refusals.length > 0) throw errorFromProblems('refused', refusals)
  return { workspace: { ...workspace, warnings }, state }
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
  return digestOf(JSON.stringify(recipe))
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
