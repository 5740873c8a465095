// The one place where a workspace changes a real source's settings.
import { isDeepStrictEqual } from 'node:util'
import { isStored } from '../../config/read-fields'
import type { Attributes } from '../../model/attributes'
import { errorFromProblems } from '../../model/fusion-error'
import { type SettingChange, changedSettings } from '../../workspace/settings-changes'
import type { WritableRemote } from './connect'
import { portableSettings } from './portable-settings'
import { type Target, describeTarget, reread } from './target'

/** A setting that the tenant has changed to what the file says is no conflict: an earlier push may have done it. */
export function refuseIfChanged(target: Target, lastSeen: Attributes, file: Attributes): void {
  const own = portableSettings(file)
  const problems = changedSettings(lastSeen, target.settings)
    .filter(({ key, after }) => !isDeepStrictEqual(own[key] ?? null, after))
    .map(({ key }) => ({
      key,
      message: `This was changed in ${describeTarget(target)} since the pull, so nothing was sent. "fusion pull --config-only" fetches the change, and keeps your edits.`,
    }))
  if (problems.length > 0) throw errorFromProblems('refused', problems)
}

/** `shown` is the source as it was when the user saw the changes. Gives it as it is afterwards. */
export async function sendSettings(
  remote: WritableRemote,
  shown: Target,
  changes: readonly SettingChange[],
): Promise<Target> {
  // ISC has no compare-and-set. This leaves a moment for another change to slip in, and not the user's whole pause.
  const target = await reread(remote, shown)
  refuseIfChanged(target, shown.settings, shown.settings)

  const { ngVersion } = target.settings
  const values = {
    // The key that shows the version may be among those that go.
    ...(ngVersion && !isStored(target.stored.ngVersion) ? { ngVersion } : {}),
    ...Object.fromEntries(changes.map(({ key, after }) => [key, after ?? undefined])),
  }
  await remote.writer.changeSettings(target.id, values)

  const stored = { ...target.stored, ...values }
  return { ...target, stored, settings: portableSettings(stored) }
}
