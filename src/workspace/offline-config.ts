import type { Attributes } from '../model/attributes'
import type { Sandbox } from '../sandbox/server'

export const SANDBOX_INSTANCE_ID = 'sandbox'

/** Lets a config be checked before any server runs. Nothing connects with it. */
const NO_CONNECTION = { baseurl: 'https://sandbox.invalid', clientId: 'none', clientSecret: 'none' }

/** A whole connector config. Whatever the settings say, it reaches only the sandbox, and at full speed. */
export function offlineConfig(
  settings: Attributes,
  connection: Sandbox['connection'] = NO_CONNECTION,
): Attributes {
  return {
    ...settings,
    ...connection,
    spConnectorInstanceId: SANDBOX_INSTANCE_ID,
    cloudDisplayName: 'Fusion sandbox',
    enableQueue: false,
    enableRetry: false,
    provisioningTimeout: 0,
  }
}
