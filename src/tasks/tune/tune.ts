// `fusion tune`, without the terminal.
import type { Config } from '../../config/config'
import { readConfig } from '../../config/read-config'
import type { Attributes } from '../../model/attributes'
import { FusionError, errorFromProblems } from '../../model/fusion-error'
import type { Steps } from '../../model/steps'
import { type Watcher, driveFor } from '../../offline/audience'
import { openWithState, truthFor } from '../../offline/opening'
import { type Preview, previewAbout, previewOf } from '../../offline/preview'
import { knownPeople } from '../../plan/matching/candidates'
import type { Planning } from '../../plan/planning'
import { saveFiles } from '../../store/save-files'
import type { State } from '../../store/state'
import { counted } from '../../values/counts'
import { distinct } from '../../values/order'
import { changedConfigFile } from '../../workspace/config-file'
import { offlineConfig } from '../../workspace/offline-config'
import { type SettingChange, changedSettings } from '../../workspace/settings-changes'
import {
  type Workspace,
  type WorkspaceOptions,
  configFileOf,
  fileFromArgument,
} from '../../workspace/workspace'
import { type Point, type SureLinks, curveOf, sureLinksIn } from './curve'
import { type Beliefs, beliefsFromLabels, beliefsFromModel, guessesIn } from './guesses'
import { type Labels, NO_LABELS, heldOutHalf, labelsFromLinks, labelsFromTruth } from './labels'
import { proposeLearned, proposeWeighted } from './suggestions'
import { trialOf } from './trial'

export interface TuneOptions extends WorkspaceOptions {
  readonly truth?: string | undefined
  /** Leaves correlations and decisions unused. */
  readonly estimate?: boolean | undefined
  readonly model?: Config['matchModel'] | undefined
  readonly write?: string | undefined
}

export interface Tuning {
  readonly model: Config['matchModel']
  readonly labels: Labels['kind']
  /** How many accounts were scored, how many the settings were chosen on, and how many the figures come from. */
  readonly accounts: { readonly scored: number; readonly fitted: number; readonly measured: number }
  readonly threshold: number
  readonly curve: readonly Point[]
  readonly sureLinks: SureLinks
  readonly settings: readonly SettingChange[]
}

/** With fewer to choose on, a setting would follow their luck. */
const FEWEST_TO_FIT = 20

export async function tune(options: TuneOptions, watcher: Watcher): Promise<Tuning> {
  const { workspace, state } = openWithState(options, watcher)
  if (workspace.config.comparedAttributes.length === 0) {
    const message =
      'There is nothing to tune. Name the attributes to compare in matchAttributes, and set matchModel to learned.'
    throw errorFromProblems('bad-config', [
      { file: configFileOf(options).shown, key: 'matchAttributes', message },
    ])
  }

  const truth = truthFor(options, workspace)
  const preview = await previewWithPeople(workspace, state, watcher)
  const labels = truth
    ? labelsFromTruth(preview, truth, watcher)
    : options.estimate
      ? NO_LABELS
      : labelsFromLinks(preview)

  const model = options.model ?? workspace.config.matchModel
  const tuning = await driveFor(watcher, tuneOn(workspace, preview, labels, model, watcher))

  if (options.write) {
    const changes = tuning.settings.map(({ key, after }) => ({ path: [key], value: after }))
    const target = fileFromArgument(options.directory, options.write)
    saveFiles(options.directory, [changedConfigFile(configFileOf(options), changes, target)])
  }
  return tuning
}

/** With no identities to start from, the first pass makes the people. */
async function previewWithPeople(workspace: Workspace, state: State, watcher: Watcher): Promise<Preview> {
  // A run copies each person's values to their identity, where an account would meet its own again.
  for (const identity of state.tenant.identities.values())
    identity.attributes = { ...identity.attributes, ...identity.fromFile }

  const first = await previewAbout([], { workspace, state }, watcher)
  return knownPeople(first.plan).length > 0 ? first : previewOf(workspace, state, watcher)
}

function* tuneOn(
  { settings }: Workspace,
  { plan }: Preview,
  labels: Labels,
  model: Config['matchModel'],
  { warn }: Watcher,
): Steps<Tuning> {
  const found = plan.beforeIntake().planning
  const trialWith = (changes: Attributes) =>
    trialOf(found, readConfig(offlineConfig({ ...settings, ...changes })), labels)

  const learning = trialWith({ matchModel: 'learned' })
  assertHasWork(learning)
  const learned = model === 'learned' || labels.kind === 'estimated' ? yield* guessesIn(learning) : []
  for (const { message } of learning.notices.list()) warn({ message })

  const scored = new Set(learning.accounts.all.map(({ key }) => key))
  const { fitted, measured } = halvesOf(
    labels,
    labels.kind === 'estimated' ? beliefsFromModel(learned) : beliefsFromLabels(labels),
    scored,
  )
  const beliefs = fitted.size >= FEWEST_TO_FIT ? fitted : undefined
  if (!beliefs) {
    const remedy = labels.kind === 'links' ? ' Answer more reviews, or add --estimate.' : ''
    warn({
      message: `No threshold or weight is chosen on only ${counted(fitted.size, 'account')}, and the figures are rough.${remedy}`,
    })
  }

  const { changes, guesses, threshold, thresholds } =
    model === 'learned'
      ? proposeLearned(found.config, learned, beliefs)
      : yield* proposeWeighted(found, { settings, trialWith, beliefs })

  const isLinking = model === 'learned' ? found.config.matchAutoLink : found.config.fusionMergingExactMatch
  const shown = distinct([...thresholds, threshold]).sort((a, b) => a - b)
  return {
    model,
    labels: labels.kind,
    accounts: { scored: scored.size, fitted: beliefs?.size ?? 0, measured: measured.size },
    threshold,
    curve: curveOf(shown, guesses, measured, isLinking),
    sureLinks: sureLinksIn(guesses, measured),
    settings: changedSettings(settings, { ...settings, ...changes }),
  }
}

function assertHasWork(trial: Planning): void {
  if (knownPeople(trial).length > 0 && trial.accounts.all.length > 0) return
  throw new FusionError(
    'bad-input',
    'There is nothing to tune on: it takes known people, and accounts to match with them. Add an identities file or a second source.',
  )
}

/** Estimates are no labels, so nothing of them needs holding out. */
function halvesOf(
  labels: Labels,
  all: Beliefs,
  scored: ReadonlySet<string>,
): { fitted: Beliefs; measured: Beliefs } {
  if (labels.kind === 'estimated') return { fitted: all, measured: all }

  const heldOut = heldOutHalf(labels)
  const half = (isHeldOut: boolean) =>
    new Map([...all].filter(([key]) => scored.has(key) && heldOut.has(key) === isHeldOut))
  return { fitted: half(false), measured: half(true) }
}
