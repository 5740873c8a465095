// Decides whether a match is linked with no reviewer. Nothing else may, under either match model.
import type { Config } from '../config/config'
import { type ManagedAccount, labelOf } from '../model/accounts'
import type { Candidate, ReviewReason } from './outcome'
import type { Found } from './pool'

export type LinkVerdict =
  | { readonly to: Candidate; readonly how: 'exact' | 'model'; readonly historyLine: string }
  | { readonly to?: undefined; readonly why: ReviewReason }

/** `amongPeers` can only stop a link: a person with no identity yet may fit just as well. */
export function judgeLink(
  config: Config,
  account: ManagedAccount,
  found: Found,
  amongPeers?: Found,
): LinkVerdict {
  const [only] = found.exact
  if (!only) return { why: 'not-exact' }
  if (found.exact.length + (amongPeers?.exact.length ?? 0) > 1) return { why: 'several-exact' }
  if (!config.fusionMergingExactMatch) return { why: 'merging-off' }

  return { to: only, how: 'exact', historyLine: `Auto-assigned ${labelOf(account)} to existing identity` }
}
