// NG 2.2 renamed some settings. Whichever name a config stores, the connector reads it under that of 2.1.
import { type Attributes, isTrue, textOf, valueOf } from '../model/attributes'
import type { Problem } from '../model/fusion-error'
import type { Findings } from './findings'
import { isStored } from './read-fields'

/** The names of each setting. The first that is stored wins, even if it is false. */
const NAMES = {
  fusionAverageScore: ['fusionManualReviewScore', 'fusionAverageScore'],
  fusionMergingExactMatch: ['fusionEnableAutoMerge', 'fusionMergingExactMatch', 'fusionEnableAutoAssignment'],
  fusionAutoMergeScore: ['fusionAutoMergeScore', 'fusionAutoAssignmentScore'],
  reset: ['resetAccounts', 'reset'],
} as const

/** What takes the place of each of these, once `externalProcessingEnabled` is stored. */
const EXTERNAL_NAMES = {
  proxyEnabled: 'externalProxyEnabled',
  proxyUrl: 'externalTargetUrl',
  proxyPassword: 'externalTargetPassword',
  externalLoggingUrl: 'externalTargetUrl',
} as const

type Renamed = keyof typeof NAMES | keyof typeof EXTERNAL_NAMES

/** The names that only the config's edge knows. */
export type OtherName = Exclude<
  (typeof NAMES)[keyof typeof NAMES][number] | (typeof EXTERNAL_NAMES)[keyof typeof EXTERNAL_NAMES],
  Renamed
>

/** The key under which a config holds each renamed setting: the one to name in a message, or to write to. */
export type StoredNames = Readonly<Record<Renamed, string>>

export const ALL_NAMES: readonly string[] = [...Object.values(NAMES).flat(), ...Object.values(EXTERNAL_NAMES)]

export function storedNamesIn(stored: Attributes): StoredNames {
  const hasExternal = isStored(stored.externalProcessingEnabled)
  return Object.fromEntries([
    ...Object.entries(NAMES).map(([key, names]) => [
      key,
      names.find((name) => isStored(stored[name])) ?? key,
    ]),
    ...Object.entries(EXTERNAL_NAMES).map(([key, name]) => [key, hasExternal ? name : key]),
  ]) as StoredNames
}

export function underStoredName(problem: Problem, names: StoredNames): Problem {
  const storedName = valueOf(names, problem.key ?? '') as string | undefined
  return storedName ? { ...problem, key: storedName } : problem
}

/** Each renamed setting has its winner's value, and its other names have none. */
export function withWinningValues(stored: Attributes, names: StoredNames, findings: Findings): Attributes {
  warnOfLosers(stored, names, findings)

  const isExternalOff =
    isStored(stored.externalProcessingEnabled) && !isTrue(stored.externalProcessingEnabled)
  const winning = {
    ...stored,
    ...Object.fromEntries(ALL_NAMES.map((name) => [name, undefined])),
    ...Object.fromEntries(Object.entries(names).map(([key, name]) => [key, stored[name]])),
    ...(isExternalOff ? { proxyEnabled: false, externalLoggingEnabled: false } : {}),
  }
  warnOfIgnoredExternals(stored, winning, findings)
  return winning
}

function warnOfLosers(stored: Attributes, names: StoredNames, { warnings }: Findings): void {
  for (const [key, allNames] of Object.entries(NAMES)) {
    const winner = names[key as Renamed]

    for (const loser of allNames.filter((name) => differs(stored[name], stored[winner]))) {
      const message = `It is ${textOf(stored[loser])}, but ${winner} is ${textOf(stored[winner])}, and ${winner} wins.`
      warnings.push({ key: loser, message })
    }
  }
}

/** No value is quoted, since a URL may hold a password too. */
function warnOfIgnoredExternals(stored: Attributes, winning: Attributes, { warnings }: Findings): void {
  if (!isStored(stored.externalProcessingEnabled)) {
    const message =
      'It has no effect until externalProcessingEnabled is stored. Until then, proxyEnabled wins.'
    if (isTrue(stored.externalProxyEnabled)) warnings.push({ key: 'externalProxyEnabled', message })
    return
  }

  const usesProxy = isTrue(winning.proxyEnabled)
  const disagrees = {
    proxyEnabled: differs(stored.proxyEnabled, usesProxy),
    proxyUrl: usesProxy && differs(stored.proxyUrl, winning.proxyUrl),
    proxyPassword: usesProxy && differs(stored.proxyPassword, winning.proxyPassword),
    externalLoggingUrl:
      isTrue(winning.externalLoggingEnabled) &&
      differs(stored.externalLoggingUrl, winning.externalLoggingUrl),
  }
  for (const [key, name] of Object.entries(EXTERNAL_NAMES)) {
    const winner = isTrue(stored.externalProcessingEnabled) ? name : 'externalProcessingEnabled'
    const message = `It disagrees with ${winner}, and ${winner} wins.`
    if (disagrees[key as keyof typeof disagrees]) warnings.push({ key, message })
  }
}

/** `"80"` is 80, and `"TRUE"` is true. */
function differs(loser: unknown, winner: unknown): boolean {
  const plain = (value: unknown) => textOf(value).trim().toLowerCase()
  return isStored(loser) && plain(loser) !== plain(winner)
}
