import {
  type Connector,
  ConnectorError,
  ConnectorErrorType,
  type Patch,
  type Response,
  createConnector,
  logger,
  readConfig,
} from '@sailpoint/connector-sdk'
import { COMMANDS, type CommandType } from '../commands/catalogue'
import type { Deployment } from '../commands/command-log'
import { execute } from '../commands/execute'
import { FusionError, messageOf } from '../model/fusion-error'
import { logTo } from '../model/log'
import { hangUpSignal, senderFor } from './response'

export function fusionConnector(): Connector {
  const connector = createConnector()
  for (const type of Object.keys(COMMANDS) as CommandType[]) {
    connector.command(type, (_context, input: unknown, response: Response<object>) =>
      handle(type, input, response),
    )
  }
  return connector
}

async function handle(type: CommandType, input: unknown, response: Response<object>): Promise<void> {
  // The SDK fixes its level at import. The command filters by its own config.
  const sdkLog = logger.child({ command: type }, { level: 'debug' })

  try {
    await execute(type, {
      config: await sourceConfig(),
      input,
      log: logTo((level, message) => sdkLog[level](message)),
      send: senderFor(response),
      keepAlive: () => response.keepAlive(),
      signal: hangUpSignal(response),
      deployment: deploymentOf(response),
    })
  } catch (error) {
    const isNotFound = error instanceof FusionError && error.code === 'not-found'
    throw new ConnectorError(
      messageOf(error),
      isNotFound ? ConnectorErrorType.NotFound : ConnectorErrorType.Generic,
    )
  }
}

/** With `PROXY_PASSWORD` set, this bundle is itself a proxy server, under the SDK's `spcx run`. */
function deploymentOf(response: Response<object>): Deployment {
  const password = process.env.PROXY_PASSWORD
  if (password !== undefined) return { role: 'server', password, logFile: process.env.LOG_FILE }

  return {
    role: 'connector',
    updates: {
      saveState: (state) => response.saveState(state),
      patchConfig: (patches) => response.patchConfig(patches as Patch[]),
    },
  }
}

/** `spcx run` hands each request's config to its own copy of the SDK, not to the one in this bundle. */
function sourceConfig(): Promise<unknown> {
  const host = require.main
  if (!host?.filename.endsWith('spcx.js')) return readConfig()

  const hostSdk = host.require('../lib') as { readConfig: typeof readConfig }
  return hostSdk.readConfig()
}
