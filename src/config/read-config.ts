// From what a source stores to a `Config`.
import type { Library } from '../expression/library'
import { isRecord } from '../model/attributes'
import { type Problem, errorFromProblems } from '../model/fusion-error'
import { checkLearnedModel, comparedCards } from './compared-attributes'
import { compileDefinitions, compileRule, compileSource } from './compile'
import type { Config } from './config'
import { crossCheck } from './cross-checks'
import type { Findings } from './findings'
import { readKeyRules } from './key-cards'
import { checkLeftOutSettings } from './left-out'
import { libraryOf } from './library'
import { withCurrentKeys } from './older-keys'
import { isStored, readFields } from './read-fields'
import { storedNamesIn, underStoredName, withWinningValues } from './renamed-keys'
import { ALL_SETTINGS, type Settings } from './settings/table'
import { compileUniqueDefinitions } from './unique-definitions'
import { behaviourOf, versionOf } from './version'

const LONGEST_SILENCE_SECONDS = 120

const LARGEST_PAGE = 250

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** Throws one error that lists every problem. `tenant` is for expressions that name what only ISC knows. */
export function readConfig(stored: unknown, tenant?: Library['tenant']): Config {
  const { config, errors } = inspectConfig(stored, tenant)
  if (errors.length > 0) throw errorFromProblems('bad-config', errors)
  return config
}

/** Like `readConfig`, for a caller that has more to check. With errors, the config is only good for that. */
export function inspectConfig(
  stored: unknown,
  tenant: Library['tenant'] = {},
): { config: Config; errors: Problem[] } {
  const findings: Findings = { errors: [], warnings: [] }
  const keys = isRecord(stored) ? stored : {}
  const storedNames = storedNamesIn(keys)
  const current = withCurrentKeys(withWinningValues(keys, storedNames, findings), findings)
  const settings = readFields(ALL_SETTINGS, current, findings.errors)
  checkLeftOutSettings(keys, findings)
  checkLearnedModel(settings, findings)

  const enabled = settings.sources.filter((card) => card.enabled)
  const compared = comparedCards(settings)
  const version = versionOf(settings.ngVersion, keys)
  const library = libraryOf(settings, { ngVersion: version.ngVersion, tenant }, findings)
  const config: Config = {
    ...settings,
    ...version,
    behaviour: behaviourOf(version.ngVersion),
    attributeMerge:
      version.ngVersion === '2.2' && !isStored(keys.attributeMerge) ? 'mainAccount' : settings.attributeMerge,
    ...withinWorkingRange(settings, findings),
    sources: enabled.map((card) => compileSource(card, settings, findings)),
    normalAttributeDefinitions: compileDefinitions(settings.normalAttributeDefinitions, library, findings),
    uniqueAttributeDefinitions: compileUniqueDefinitions(
      settings.uniqueAttributeDefinitions,
      library,
      findings,
    ),
    matchingConfigs: settings.matchingConfigs.map((card) => compileRule(card, library, findings)),
    keyRules: readKeyRules(settings, library, findings),
    comparedCards: compared,
    comparedAttributes: compared.map(({ attribute }) => attribute),
    keepLastMatchValues: settings.keepLastMatchValues ?? compared.length > 0,
    linksMatches:
      settings.matchModel === 'learned' ? settings.matchAutoLink : settings.fusionMergingExactMatch,
    matchesEveryIdentity: settings.includeIdentities && !settings.identityScopeQuery && compared.length > 0,
    library,
    hasDisabledSources: enabled.length < settings.sources.length,
    hasDisabledAuthoritativeSource: settings.sources.some(
      (card) => !card.enabled && card.sourceType === 'authoritative',
    ),
    storedNames,
    warnings: findings.warnings,
  }
  crossCheck(config, findings)
  return { config, errors: findings.errors.map((error) => underStoredName(error, storedNames)) }
}

/** These settings take any stored number, but some numbers cannot work. */
function withinWorkingRange(settings: Settings, { warnings }: Findings) {
  const positive = (
    key:
      | 'processingWait'
      | 'heartbeatInterval'
      | 'requestsPerSecond'
      | 'maxConcurrentRequests'
      | 'batchSize'
      | 'fusionFormExpirationDays'
      | 'proxyRequestTimeoutMs',
  ) => {
    if (settings[key] > 0) return settings[key]
    const { absent } = ALL_SETTINGS[key]
    warnings.push({ key, message: `${settings[key]} cannot work, and is read as ${absent}.` })
    return absent
  }

  return {
    processingWait: Math.min(positive('processingWait'), LONGEST_SILENCE_SECONDS),
    heartbeatInterval: Math.min(positive('heartbeatInterval'), LONGEST_TIMER_MS / 1000),
    batchSize: Math.min(positive('batchSize'), LARGEST_PAGE),
    requestsPerSecond: positive('requestsPerSecond'),
    maxConcurrentRequests: positive('maxConcurrentRequests'),
    fusionFormExpirationDays: positive('fusionFormExpirationDays'),
    proxyRequestTimeoutMs: Math.min(positive('proxyRequestTimeoutMs'), LONGEST_TIMER_MS),
  }
}
