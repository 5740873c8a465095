// A workspace ignores these settings, and a server ignores the proxy's URL, so only those who use them check them.
import { type Problem, errorFromProblems } from '../model/fusion-error'
import type { Config } from './config'
import { API_CALLS, CONNECTION } from './settings/connection'
import { EXTERNAL_LOGGING, PROXY } from './settings/remote'
import { ALL_SETTINGS, type Settings } from './settings/table'

/** NG 2.1 runs in ISC while the URL is blank. 2.2 requires one. */
export function asksForProxy(config: Config): boolean {
  return config.proxyEnabled && !config.isProxy && (config.proxyUrl !== '' || hasOneTarget(config))
}

/** NG 2.2 has one URL. While commands go there, the log stays on that server. */
export function logsOnProxyServer(config: Config): boolean {
  return config.externalLoggingEnabled && config.proxyEnabled && hasOneTarget(config)
}

function hasOneTarget({ storedNames }: Config): boolean {
  return storedNames.proxyUrl === storedNames.externalLoggingUrl
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\]|::1)$/.test(hostname)
}

export function travelsInClear({ protocol, hostname }: URL): boolean {
  return protocol === 'http:' && !isLoopback(hostname)
}

export function isBarredAsPlainHttp({ allowPlainHttp }: Config, text: string): boolean {
  const url = webUrlOf(text)
  return url !== undefined && travelsInClear(url) && !allowPlainHttp
}

export function checkRemoteSettings(config: Config, { forwards }: { forwards: boolean }): void {
  const postsLog = config.externalLoggingEnabled && !logsOnProxyServer(config)
  const lacksPassword = forwards && hasOneTarget(config) && !config.proxyPassword

  const problems = [
    ...secretInClear(config, 'baseurl', config.baseurl),
    ...(forwards ? secretInClear(config, config.storedNames.proxyUrl, config.proxyUrl) : []),
    ...(forwards ? urlProblems(config, 'proxyUrl') : []),
    ...(lacksPassword ? [problemWith(config.storedNames.proxyPassword, 'is required')] : []),
    ...(postsLog ? urlProblems(config, 'externalLoggingUrl') : []),
  ]
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)
}

function secretInClear(config: Config, key: string, url: string): Problem[] {
  const fault =
    'starts with http://, so the client secret would travel unencrypted. Use https://, or on a network that you trust turn on allowPlainHttp'
  return isBarredAsPlainHttp(config, url) ? [problemWith(key, fault)] : []
}

function urlProblems(config: Config, key: 'proxyUrl' | 'externalLoggingUrl'): Problem[] {
  if (webUrlOf(config[key])) return []

  const fault = config[key] ? 'must be a URL that starts with https:// or http://' : 'is required'
  return [problemWith(config.storedNames[key], fault)]
}

function problemWith(key: string, fault: string): Problem {
  return { key, message: `"${ALL_SETTINGS[key as keyof Settings].label}" ${fault}.` }
}

export function webUrlOf(text: unknown): URL | undefined {
  try {
    const url = new URL(typeof text === 'string' ? text : '')
    return ['http:', 'https:'].includes(url.protocol) ? url : undefined
  } catch {
    return undefined
  }
}

export function canReachIsc(config: Config, errors: readonly Problem[]): boolean {
  const isOfCalls = ({ key = '' }: Problem) => key in CONNECTION || key in API_CALLS
  return !errors.some(isOfCalls) && !isBarredAsPlainHttp(config, config.baseurl)
}

export function stopsForwarding({ storedNames }: Config, { key }: Problem): boolean {
  const needed = [
    ...Object.keys({ ...CONNECTION, ...PROXY, ...EXTERNAL_LOGGING }),
    storedNames.proxyUrl,
    storedNames.proxyEnabled,
    'processingWait',
  ]
  return key === undefined || needed.includes(key) || key.startsWith('external')
}
