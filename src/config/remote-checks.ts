// A workspace ignores these settings, and a server ignores the proxy's URL, so only those who use them check them.
import { type Problem, errorFromProblems } from '../model/fusion-error'
import type { Config } from './config'
import { ALL_SETTINGS } from './settings/table'

export function checkRemoteSettings(config: Config, { forwards }: { forwards: boolean }): void {
  const problems = [
    ...(forwards ? urlProblems(config, 'proxyUrl') : []),
    ...(config.externalLoggingEnabled ? urlProblems(config, 'externalLoggingUrl') : []),
  ]
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)
}

function urlProblems(config: Config, key: 'proxyUrl' | 'externalLoggingUrl'): Problem[] {
  if (webUrlOf(config[key])) return []

  const fault = config[key] ? 'must be a URL that starts with https:// or http://' : 'is required'
  return [{ key, message: `"${ALL_SETTINGS[key].label}" ${fault}.` }]
}

export function webUrlOf(text: unknown): URL | undefined {
  try {
    const url = new URL(typeof text === 'string' ? text : '')
    return ['http:', 'https:'].includes(url.protocol) ? url : undefined
  } catch {
    return undefined
  }
}
