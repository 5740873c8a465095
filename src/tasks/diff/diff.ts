// `fusion diff`, without the terminal. It saves nothing.
import type { Config } from '../../config/config'
import type { Attributes } from '../../model/attributes'
import { FusionError } from '../../model/fusion-error'
import { logTo } from '../../model/log'
import { STANDARD_SCHEMA } from '../../model/schema'
import type { Watcher } from '../../offline/audience'
import { answersToCarryOver, openWithState } from '../../offline/opening'
import { runPasses } from '../../offline/passes'
import { peopleIn } from '../../store/people'
import { type State, assertKnownFormat, emptyState, loadState } from '../../store/state'
import { type SettingChange, changedSettings } from '../../workspace/settings-changes'
import {
  type Workspace,
  type WorkspaceOptions,
  assertIsWorkspace,
  configFileOf,
  recipeDigestOf,
} from '../../workspace/workspace'
import { type Change, changesBetween } from './changes'
import { type Picture, pictureOf } from './picture'
import { chanceBetween } from './random-values'

export interface DiffOptions extends WorkspaceOptions {
  /** The config to try. By default, the workspace's own. */
  readonly file?: string
  readonly base?: string
  readonly fresh?: boolean
  readonly stored?: boolean
}

export interface Difference {
  /** What the two sides are, for the reader. */
  readonly baseName: string
  readonly proposedName: string
  readonly settings: readonly SettingChange[]
  readonly changes: readonly Change[]
  /** Whether any account was linked before either run, and so was scored by neither. */
  readonly keptLinks: boolean
}

/** A config to run. */
type Side = WorkspaceOptions & { readonly fresh?: boolean }

/** What a side is compared with. Without `side`, that is the stored accounts. */
interface Base {
  readonly name: string
  readonly side?: Side
}

interface Trial {
  readonly copyOfState: () => State
  /** One-shot flags, which both sides get. */
  readonly flags: Attributes
}

const STORED: Base = { name: 'the stored accounts' }

const LATER_VALUES =
  'The maps or definitions differ, so everyone is refreshed for this comparison. A run updates a stored person only when an account of theirs changes, or with --set forceAttributeRefresh=true.'

export async function diff(options: DiffOptions, audience: Watcher): Promise<Difference> {
  const { directory, file, overrides, fresh } = options
  const proposed: Side = { directory, configFile: file ?? options.configFile, overrides, fresh }
  assertIsWorkspace(proposed)
  assertKnownFormat(directory)

  // One clock for both, so that a template that prints the time gives the same twice.
  const { log, signal, progress, warn } = audience
  const watcher: Watcher = { log, signal, progress, warn, now: Date.now() }
  const silent: Watcher = { ...watcher, log: logTo(() => {}), warn: () => {} }

  const stored = fresh && options.base ? undefined : loadState(directory)
  const base = chooseBase(options, stored, watcher)
  const start = stored && !fresh ? pictureOf(stored) : undefined

  const after = openWithState(proposed, watcher).workspace
  const before = base.side && openWithState(base.side, silent).workspace
  const isRefreshed = start?.people.length && before && recipeDigestOf(before) !== recipeDigestOf(after)
  if (isRefreshed) warn({ message: LATER_VALUES })

  const trial: Trial = {
    copyOfState: () => (fresh ? emptyState(answersToCarryOver(directory)) : loadState(directory)),
    flags: isRefreshed ? { forceAttributeRefresh: true } : {},
  }
  const pictures = {
    before: before ? await outcomeOf(before, trial, silent) : (start as Picture),
    after: await outcomeOf(after, trial, watcher),
  }
  const configs = [before?.config ?? after.config, after.config] as const
  const settingsBefore: Attributes = before?.written ?? stored?.lastConfig ?? after.written

  return {
    baseName: base.name,
    proposedName: configFileOf(proposed).shown + (overrides.length > 0 ? ' with --set' : ''),
    settings: changedSettings(settingsBefore, after.written),
    changes: changesBetween({
      ...pictures,
      storedKeys: new Set(start?.people.map(({ key }) => key)),
      identifiers: new Set(configs.flatMap(identifiersOf)),
      isChance: chanceBetween(...configs),
    }),
    keptLinks: start?.people.some(({ accounts }) => accounts.length > 0) ?? false,
  }
}

function chooseBase(options: DiffOptions, stored: State | undefined, { warn }: Watcher): Base {
  const { directory, configFile, file, base, fresh, overrides } = options
  const side = { directory, overrides: [], fresh }

  if (options.stored) return STORED
  if (base) return { name: base, side: { ...side, configFile: base } }
  if (stored?.lastConfig)
    return { name: "the last run's config", side: { ...side, lastConfig: stored.lastConfig } }

  // There was no run yet, or one that did not keep its config.
  if (file || overrides.length > 0)
    return { name: configFileOf(options).shown, side: { ...side, configFile } }
  if (stored && !fresh && peopleIn(stored.tenant).length > 0) {
    warn({ message: "The last run's config is not known, so this compares with the stored accounts." })
    return STORED
  }
  throw new FusionError(
    'bad-input',
    'There is no last run to compare with. Name another config, as FILE or with --base, or see the first run with "fusion dryrun".',
  )
}

/** A run that a guard stops would change nothing, which must not pass for "no difference". */
async function outcomeOf(workspace: Workspace, trial: Trial, watcher: Watcher): Promise<Picture> {
  const runWith = async (flags: Attributes) => {
    const state = trial.copyOfState()
    const settings = { ...workspace.settings, ...flags }
    await runPasses({ ...workspace, settings }, state, 'until-settled', watcher)
    return pictureOf(state)
  }

  try {
    return await runWith(trial.flags)
  } catch (error) {
    if (!(error instanceof FusionError) || error.code !== 'refused') throw error

    const picture = await runWith({ ...trial.flags, allowMassRemoval: true })
    watcher.warn({ message: `A run would stop here, and this shows what lies beyond. ${error.message}` })
    return picture
  }
}

function identifiersOf({ uniqueAttributeDefinitions }: Config): string[] {
  const { identityAttribute, displayAttribute } = STANDARD_SCHEMA
  return [identityAttribute, displayAttribute, ...uniqueAttributeDefinitions.map(({ name }) => name)]
}
