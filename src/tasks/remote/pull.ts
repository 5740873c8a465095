// `fusion pull`, without the terminal.
import { mkdirSync } from 'node:fs'
import { ONE_SHOT_FLAGS } from '../../config/settings/table'
import { isTrue } from '../../model/attributes'
import type { Watcher } from '../../offline/audience'
import { answersToCarryOver } from '../../offline/opening'
import { withWorkspaceLock } from '../../store/lock'
import { saveFiles } from '../../store/save-files'
import { assertKnownFormat, stateFiles } from '../../store/state'
import type { SettingChange } from '../../workspace/settings-changes'
import { type WorkspaceOptions, recipeDigestOf } from '../../workspace/workspace'
import { type Environment, type Remote, withRemote } from './connect'
import { changesToMatch } from './portable-settings'
import { configFilesOf, draftConfig } from './pull-config'
import { type RowCounts, pullRows, refuseToLoseWork } from './pull-rows'
import { removalOfPulledFile } from './pulled-folder'
import { layoutWith } from './pulled-layout'
import { readRecord, recordOfSeen } from './record'
import { type Target, describeTarget, findTarget, inspectOffline } from './target'

export interface PullOptions extends WorkspaceOptions {
  readonly source?: string
  readonly configOnly?: boolean
  readonly force?: boolean
}

export interface Pulled {
  readonly from: string
  /** The tenant's changes that went into an existing file. */
  readonly taken: readonly SettingChange[]
  /** What a push would now change. */
  readonly unpushed: readonly SettingChange[]
  readonly rows?: RowCounts
}

export function pull(options: PullOptions, environment: Environment, watcher: Watcher): Promise<Pulled> {
  const { directory, overrides } = options
  assertKnownFormat(directory)
  if (overrides.length > 0) watcher.warn({ message: '--set has no effect on a pull.' })

  return withRemote(environment, watcher, async (remote: Remote) => {
    const target = await findTarget(remote, directory, options.source)
    mkdirSync(directory, { recursive: true })
    return withWorkspaceLock(directory, () => pullFrom(remote, target, options, watcher))
  })
}

async function pullFrom(
  remote: Remote,
  target: Target,
  options: PullOptions,
  watcher: Watcher,
): Promise<Pulled> {
  const { directory, force, configOnly } = options
  const { written } = draftConfig(options, target)
  if (!force && !configOnly) refuseToLoseWork(directory, written)
  warnOfSettings(target, watcher)

  const pulled = configOnly ? undefined : await pullRows({ remote, target, directory, written }, watcher)

  // A large pull takes minutes, in which the file may have been edited.
  const draft = draftConfig(options, target)
  const workspace = pulled && layoutWith(draft.written.workspace, pulled.files)
  const changes = configFilesOf(draft, workspace, watcher)

  if (pulled) {
    const { files, tenant } = pulled
    const earlier = Object.keys(readRecord(directory).data?.digests ?? {})
    changes.push(
      ...files.changes,
      ...earlier
        .filter((name) => !(name in files.digests))
        .map((name) => removalOfPulledFile(directory, name)),
      ...stateFiles(directory, {
        tenant,
        results: new Map(),
        applied: answersToCarryOver(directory),
        recipeDigest: recipeDigestOf(target),
        lastConfig: { workspace, ...target.settings },
      }),
    )
  }
  saveFiles(directory, [...changes, recordOfSeen(directory, target, pulled?.files.digests)])

  return {
    from: describeTarget(target),
    taken: draft.taken,
    unpushed: changesToMatch(target.settings, draft.written),
    rows: pulled?.counts,
  }
}

function warnOfSettings({ stored, settings }: Target, { warn }: Watcher): void {
  for (const key of ONE_SHOT_FLAGS.filter((flag) => isTrue(stored[flag]))) {
    const message = `This is on in the tenant, for its next aggregation. To see its effect here, use --set ${key}=true.`
    warn({ key, message })
  }
  for (const { key, message } of inspectOffline(settings).errors)
    warn({ key, message: `The tenant's config cannot run as it is. ${message}` })
}
