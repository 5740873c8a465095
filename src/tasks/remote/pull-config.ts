// What a pull does to the config file.
import { existsSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import type { FileChange } from '../../files/file-change'
import type { InputFile } from '../../files/text-file'
import type { Attributes } from '../../model/attributes'
import type { Watcher } from '../../offline/audience'
import { shorten } from '../../values/text'
import { changedConfigFile, newConfigFile } from '../../workspace/config-file'
import { SCHEMA_REFERENCE, schemaFileBeside } from '../../workspace/config-schema'
import { describeSettingChanges } from '../../workspace/settings-changes'
import { parseJsonObject } from '../../workspace/settings-file'
import { type WorkspaceOptions, configFileOf } from '../../workspace/workspace'
import { type ReconciledSettings, reconcileSettings } from './reconcile-settings'
import { settingsLastSeen } from './record'
import type { Target } from './target'

export interface Draft extends ReconciledSettings {
  readonly file: InputFile
  /** The whole config, once the tenant's changes are in it. */
  readonly written: Attributes
  readonly startsAnew: boolean
}

const EMPTY_LAYOUT = { version: 1, sources: {} }
const LONGEST_QUOTE = 300

/** Writes nothing. */
export function draftConfig(
  options: WorkspaceOptions & { force?: boolean; configOnly?: boolean },
  target: Target,
): Draft {
  const { directory, force, configOnly } = options
  const file = configFileOf(options)
  const own = existsSync(file.path) && (configOnly || !force) ? parseJsonObject(file) : undefined

  if (!own || force) {
    const written = { workspace: own?.workspace ?? EMPTY_LAYOUT, ...target.settings }
    return { file, written, startsAnew: true, taken: [], contested: [] }
  }

  // A file that was never pulled from this source is the user's own, all of it.
  const lastSeen = settingsLastSeen(directory, target) ?? target.settings
  const reconciled = reconcileSettings(lastSeen, own, target.settings)
  const written = { ...own, ...Object.fromEntries(reconciled.taken.map(({ key, after }) => [key, after])) }
  return { file, written, startsAnew: false, ...reconciled }
}

/** Without `workspace`, the list of files stays as it is. */
export function configFilesOf(
  draft: Draft,
  workspace: Attributes | undefined,
  { warn }: Watcher,
): FileChange[] {
  const { file, written, startsAnew, taken, contested } = draft
  if (startsAnew) {
    const config = { $schema: SCHEMA_REFERENCE, ...written, workspace: workspace ?? written.workspace }
    return [newConfigFile(file, config), schemaFileBeside(file)]
  }

  const changes = taken.map(({ key, after }) => ({ path: [key], value: after ?? undefined }))
  if (workspace && !isDeepStrictEqual(workspace, written.workspace))
    changes.push({ path: ['workspace'], value: workspace })

  for (const change of contested) {
    const theirs = shorten(describeSettingChanges([change]).join('; '), LONGEST_QUOTE)
    const message = `This was changed both here and in the tenant. Yours is kept, so a push would undo theirs: ${theirs}`
    warn({ file: file.shown, key: change.key, message })
  }
  return changes.length > 0 ? [changedConfigFile(file, changes)] : []
}
