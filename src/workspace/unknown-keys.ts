// ISC's connector ignores a key that it doesn't know. In a file that someone typed, it is most likely a slip.
import type { Findings } from '../config/findings'
import { LEFT_OUT_KEYS, LEFT_OUT_SOURCE_KEYS } from '../config/left-out'
import { ALL_NAMES } from '../config/renamed-keys'
import { ALL_SETTINGS, SECRET_KEYS, STATE_KEYS } from '../config/settings/table'
import { type Attributes, isRecord } from '../model/attributes'
import { didYouMean } from '../values/nearest'

/** A config that comes from a tenant may hold these. They mean nothing offline. */
export const IGNORED_KEYS = [
  '$schema',
  'managedAccountsBatchSize',
  'proxyEnabled',
  'proxyUrl',
  'proxyRequestTimeoutMs',
  'externalLoggingEnabled',
  'externalLoggingUrl',
  'externalLoggingLevel',
  'externalProxyEnabled',
  'externalTargetUrl',
  ...LEFT_OUT_KEYS,
]

export const KNOWN_KEYS = [
  ...Object.keys(ALL_SETTINGS),
  ...ALL_NAMES,
  ...IGNORED_KEYS,
  ...SECRET_KEYS,
  ...Object.values(STATE_KEYS),
  'workspace',
]

export function warnOfUnknownSettings(settings: Attributes, findings: Findings): void {
  warnOfUnknownKeys(settings, KNOWN_KEYS, '', findings)

  for (const [key, { control }] of Object.entries(ALL_SETTINGS)) {
    const cards = settings[key]
    if (control.type !== 'cardList' || !Array.isArray(cards)) continue

    const ofCard = [...Object.keys(control.fields), ...(key === 'sources' ? LEFT_OUT_SOURCE_KEYS : [])]
    for (const [at, card] of cards.entries()) warnOfUnknownKeys(card, ofCard, `${key}[${at}].`, findings)
  }
}

export function warnOfUnknownKeys(
  written: unknown,
  known: readonly string[],
  prefix: string,
  findings: Findings,
): void {
  for (const key of Object.keys(isRecord(written) ? written : {})) {
    if (!known.includes(key))
      findings.warnings.push({
        key: prefix + key,
        message: `There is no such setting.${didYouMean(key, known)}`,
      })
  }
}
