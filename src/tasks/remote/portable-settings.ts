// Which of a source's settings travel in a config file. Only listed keys do, so that no secret can slip in.
import { isStored } from '../../config/read-fields'
import { ALL_NAMES } from '../../config/renamed-keys'
import { API_CALLS, CONNECTION } from '../../config/settings/connection'
import { LOGGING, PLATFORM, UNLISTED } from '../../config/settings/operation'
import { EXTERNAL_LOGGING, PROXY } from '../../config/settings/remote'
import { ALL_SETTINGS, ONE_SHOT_FLAGS, SECRET_KEYS } from '../../config/settings/table'
import { versionOf } from '../../config/version'
import type { Attributes } from '../../model/attributes'
import { distinct } from '../../values/order'
import { type SettingChange, changedSettings } from '../../workspace/settings-changes'

/** These say where one tenant's commands and secrets go. A URL among them may hold a password. */
export const TENANT_KEYS: readonly string[] = [
  ...Object.keys({ ...CONNECTION, ...PLATFORM, ...PROXY, ...EXTERNAL_LOGGING }),
  ...SECRET_KEYS,
  'proxyRequestTimeoutMs',
  'externalProcessingEnabled',
  'externalProxyEnabled',
  'externalTargetUrl',
]

const NEVER_IN_A_FILE = new Set<string>([...TENANT_KEYS, ...ONE_SHOT_FLAGS])

/** `attributeDefinitions` is the one list of NG 2.0, which is still read. */
const PORTABLE_KEYS = distinct([...Object.keys(ALL_SETTINGS), ...ALL_NAMES, 'attributeDefinitions']).filter(
  (key) => !NEVER_IN_A_FILE.has(key),
)

/** These change no result, so a config that was written offline has no opinion on them. */
const KEPT_IF_LEFT_OUT = Object.keys({ ...API_CALLS, ...LOGGING, ...UNLISTED })

/** In the order of ISC's form. The version is spelt out, since the key that shows it may be left behind. */
export function portableSettings(stored: Attributes): Attributes {
  const { ngVersion, versionFoundBy } = versionOf(undefined, stored)
  const all = versionFoundBy && !isStored(stored.ngVersion) ? { ...stored, ngVersion } : stored
  return Object.fromEntries(PORTABLE_KEYS.filter((key) => isStored(all[key])).map((key) => [key, all[key]]))
}

/** What must change for the tenant to behave as the file does. */
export function changesToMatch(inTenant: Attributes, file: Attributes): SettingChange[] {
  const wanted = {
    ...Object.fromEntries(KEPT_IF_LEFT_OUT.map((key) => [key, inTenant[key]])),
    // Without it, a key that stays in the tenant could go on showing 2.2.
    ngVersion: inTenant.ngVersion === undefined ? undefined : '2.1',
    ...portableSettings(file),
  }
  return changedSettings(inTenant, wanted)
}
