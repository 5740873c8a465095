import { readConfig } from '@sailpoint/connector-sdk'

/** `spcx run` hands each request's config to its own copy of the SDK, not to the one in this bundle. */
export function sourceConfig(): Promise<unknown> {
  const host = require.main
  if (!host?.filename.endsWith('spcx.js')) return readConfig()

  const hostSdk = host.require('../lib') as { readConfig: typeof readConfig }
  return hostSdk.readConfig()
}
