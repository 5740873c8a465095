// ISC's connector ignores a key that it doesn't know. In a file that someone typed, it is most likely a slip.
import type { Findings } from '../../config/findings'
import { ALL_SETTINGS, SECRET_KEYS, STATE_KEYS } from '../../config/settings/table'
import { type Attributes, isRecord } from '../../model/attributes'
import { didYouMean } from '../../values/nearest'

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
]

export function warnOfUnknownSettings(settings: Attributes, findings: Findings): void {
  const known = [
    ...Object.keys(ALL_SETTINGS),
    ...IGNORED_KEYS,
    ...SECRET_KEYS,
    ...Object.values(STATE_KEYS),
    'workspace',
  ]
  warnOfUnknownKeys(settings, known, '', findings)

  for (const [key, { control }] of Object.entries(ALL_SETTINGS)) {
    const cards = settings[key]
    if (control.type !== 'cardList' || !Array.isArray(cards)) continue
    for (const [at, card] of cards.entries())
      warnOfUnknownKeys(card, Object.keys(control.fields), `${key}[${at}].`, findings)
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
