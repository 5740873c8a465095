// `fusion push`, without the terminal. It needs the config, and none of the data.
import type { Findings } from '../../config/findings'
import { isStored } from '../../config/read-fields'
import { ONE_SHOT_FLAGS } from '../../config/settings/table'
import { resolveSources } from '../../load/sources'
import { withTenantNames } from '../../load/tenant-names'
import { type Attributes, isTrue, textOf } from '../../model/attributes'
import { type Problem, errorFromProblems } from '../../model/fusion-error'
import type { Watcher } from '../../offline/audience'
import { withWorkspaceLock } from '../../store/lock'
import { saveFiles } from '../../store/save-files'
import { assertKnownFormat } from '../../store/state'
import { offlineConfig } from '../../workspace/offline-config'
import type { SettingChange } from '../../workspace/settings-changes'
import { parseJsonObject, readSettings } from '../../workspace/settings-file'
import {
  type WorkspaceOptions,
  assertIsWorkspace,
  configFileOf,
  recipeDigestOf,
} from '../../workspace/workspace'
import { type Environment, type Remote, withRemote } from './connect'
import { TENANT_KEYS, changesToMatch } from './portable-settings'
import { recordOfSeen, settingsLastSeen } from './record'
import { refuseIfChanged, sendSettings } from './send-settings'
import { type Target, describeTarget, findTarget, inspectOffline } from './target'

export interface PushOptions extends WorkspaceOptions {
  readonly source?: string
}

export interface SettingsPush {
  readonly to: string
  readonly settings: readonly SettingChange[]
}

/** Shows what would be sent, and throws unless the user agrees. */
export type Approve<Shown> = (proposal: Shown) => void | Promise<void>

/** The other one-shot flags throw away counters or forms. */
const SENDABLE_FLAGS: readonly string[] = [
  'forceAttributeRefresh',
  'allowMassRemoval',
  'confirmAccountChanges',
]

const LATER_VALUES =
  'The maps or definitions differ. A stored person gets the new values only when an account of theirs changes. To update everyone in the next aggregation, add --set forceAttributeRefresh=true.'

export async function push(
  options: PushOptions,
  environment: Environment,
  watcher: Watcher,
  approve: Approve<SettingsPush>,
): Promise<SettingsPush & { applied: boolean }> {
  const { directory } = options
  assertIsWorkspace(options)
  assertKnownFormat(directory)
  const settings = readOwnSettings(options, watcher)

  return withRemote(environment, watcher, (remote) =>
    withWorkspaceLock(directory, async () => {
      const target = await findTarget(remote, directory, options.source)
      const lastSeen = settingsLastSeen(directory, target)
      if (lastSeen) refuseIfChanged(target, lastSeen, settings)
      else
        watcher.warn({
          message: `${describeTarget(target)} was never pulled here, so any of these differences may be somebody else's change.`,
        })
      await checkNames(remote, target, settings)

      const changes = [...changesToMatch(target.settings, settings), ...flagsToSet(target, settings)]
      if (
        recipeDigestOf(target) !== recipeDigestOf({ settings }) &&
        !isTrue(settings.forceAttributeRefresh) &&
        !isTrue(target.stored.forceAttributeRefresh)
      )
        watcher.warn({ message: LATER_VALUES })
      const proposal = { to: describeTarget(target), settings: changes }
      const applied = changes.length > 0
      if (applied) await approve(proposal)

      const seen = applied ? await sendSettings(remote, target, changes) : target
      saveFiles(directory, [recordOfSeen(directory, seen)])
      return { ...proposal, applied }
    }),
  )
}

function readOwnSettings(options: PushOptions, { warn }: Watcher): Attributes {
  const file = configFileOf(options)
  const written = parseJsonObject(file)
  const findings: Findings = { errors: [], warnings: [] }
  const settings = readSettings(written, options.overrides, findings)
  const { config, errors } = inspectOffline(settings)

  const resets = ONE_SHOT_FLAGS.filter((key) => isTrue(settings[key]) && !SENDABLE_FLAGS.includes(key)).map(
    (key) => ({ key, message: 'A push never resets a source. Turn this on in ISC.' }),
  )
  const setKeys = options.overrides.map((override) => override.split('=')[0])
  const unsent = TENANT_KEYS.filter((key) => isStored(written[key]) || setKeys.includes(key)).map((key) => ({
    key,
    message: 'This belongs to one tenant, and is not sent. Change it in ISC.',
  }))

  const located = (problems: Problem[]) => problems.map((problem) => ({ file: file.shown, ...problem }))
  const allErrors = [...findings.errors, ...errors, ...resets]
  if (allErrors.length > 0) throw errorFromProblems('bad-input', located(allErrors))
  for (const warning of located([...findings.warnings, ...config.warnings, ...unsent])) warn(warning)
  return settings
}

/** As the next aggregation would: a source or a transform that this tenant lacks would fail it. */
async function checkNames({ reader }: Remote, { stored }: Target, settings: Attributes): Promise<void> {
  const config = await withTenantNames(reader, inspectOffline(settings).config, offlineConfig(settings))
  await resolveSources(reader, { ...config, spConnectorInstanceId: textOf(stored.spConnectorInstanceId) })
}

function flagsToSet({ stored }: Target, settings: Attributes): SettingChange[] {
  return SENDABLE_FLAGS.filter((key) => isTrue(settings[key]) && !isTrue(stored[key])).map((key) => ({
    key,
    before: stored[key] ?? null,
    after: true,
  }))
}
