import { createHash, timingSafeEqual } from 'node:crypto'
import { storedNamesIn } from '../config/renamed-keys'
import { isRecord } from '../model/attributes'
import { FusionError } from '../model/fusion-error'

/** Digests have one length, so the time taken tells nothing of the secret, not even its length. */
export function isSameSecret(given: unknown, expected: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text, 'utf16le').digest()
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected))
}

/** The config cannot switch this off: whoever sends it can write anything there. */
export function checkPassword(config: unknown, serverPassword: string): void {
  if (!serverPassword.trim()) {
    throw new FusionError(
      'refused',
      'PROXY_PASSWORD is empty on the proxy server. Set it, and restart the server.',
    )
  }
  const stored = isRecord(config) ? config : {}
  const key = storedNamesIn(stored).proxyPassword
  if (isSameSecret(stored[key], serverPassword)) return

  throw new FusionError(
    'refused',
    `Proxy password mismatch. Set the source's ${key} to the value of PROXY_PASSWORD ` +
      'on the server. Older servers did not check it, so it may have been wrong for a long time.',
  )
}
