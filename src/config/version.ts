// Which version of Identity Fusion NG a source ran before. A few settings mean something else in 2.2.
import type { NgVersion } from '../expression/library'
import type { Attributes } from '../model/attributes'
import { isStored } from './read-fields'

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

/** What differs between the versions, by name. docs/upgrading.md has each. */
export function behaviourOf(ngVersion: NgVersion) {
  const isAs22 = ngVersion === '2.2'
  return {
    mapReadsIdentity: isAs22,
    mapReadsEarlierMaps: isAs22,
    templatesSeeStatuses: isAs22,
    fillsDisplayAttribute: isAs22,
    distrustsCounter: isAs22,
    hasStatusNew: isAs22,
    /** Under `accountLimit`, whose total then never falls. */
    admitsOldestFirst: isAs22,
    /** A record keeps nobody alive, and nor does an identity out of scope. */
    countsMoreOrphans: isAs22,
  }
}

export function versionOf(stated: NgVersion | undefined, stored: Attributes): Version {
  const versionFoundBy = stated ? undefined : SIGNS_OF_22.find((key) => isStored(stored[key]))
  return { ngVersion: stated ?? (versionFoundBy ? '2.2' : '2.1'), versionFoundBy }
}
