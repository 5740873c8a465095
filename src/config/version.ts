// Which version of Identity Fusion NG a source ran before. A few settings mean something else in 2.2.
import type { Attributes } from '../model/attributes'
import { isStored } from './read-fields'
import type { Settings } from './settings/table'

export type NgVersion = NonNullable<Settings['ngVersion']>

/** The form of NG 2.2 stores these, and no earlier one does. */
const SIGNS_OF_22 = [
  'fusionManualReviewScore',
  'fusionEnableManualReview',
  'fusionEnableAutoMerge',
  'resetAccounts',
  'externalProcessingEnabled',
]

export interface Version {
  readonly ngVersion: NgVersion
  /** The key that showed a config with no `ngVersion` to be of 2.2. */
  readonly versionFoundBy: string | undefined
}

export function versionOf(stated: NgVersion | undefined, stored: Attributes): Version {
  const versionFoundBy = stated ? undefined : SIGNS_OF_22.find((key) => isStored(stored[key]))
  return { ngVersion: stated ?? (versionFoundBy ? '2.2' : '2.1'), versionFoundBy }
}
