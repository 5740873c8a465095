// Where a command's messages go: to the host, to its reports, and to the customer's receiver.
import type { Config } from '../config/config'
import { LOG_LEVELS, type Log, type LogLevel, logTo } from '../model/log'
import type { Secrets } from '../model/secrets'
import { ExternalLog } from '../proxy/external-log'
import type { Diagnostics } from '../report/diagnostics'
import { plural } from '../values/text'
import type { CommandType } from './catalogue'

/** Customers' log filters look for these. */
const TAGS: Readonly<Record<CommandType, string>> = {
  'std:test-connection': 'testConnection',
  'std:account:list': 'accountList',
  'std:account:read': 'accountRead',
  'std:account:create': 'accountCreate',
  'std:account:update': 'accountUpdate',
  'std:account:enable': 'accountEnable',
  'std:account:disable': 'accountDisable',
  'std:entitlement:list': 'entitlementList',
  'std:account:discover-schema': 'accountDiscoverSchema',
  'custom:dryrun': 'custom:dryrun',
}

interface Setup {
  readonly type: CommandType
  readonly config: Config
  readonly hostLog: Log
  readonly secrets: Secrets
  readonly diagnostics: Diagnostics
  /** Otherwise a person is watching one command, who needs no tag and no copy. */
  readonly isDeployed: boolean
}

export class CommandLog {
  readonly log: Log = logTo((level, text) => this.write(level, text))
  private readonly external: ExternalLog | undefined

  constructor(private readonly setup: Setup) {
    const { config, isDeployed } = setup
    if (isDeployed && config.externalLoggingEnabled)
      this.external = new ExternalLog(new URL(config.externalLoggingUrl), config.externalLoggingLevel)
  }

  /** The host learns of a failure from the error itself. The receiver has only the log. */
  postFailure(message: string): void {
    this.external?.write('error', this.asLine(message))
  }

  async close(): Promise<void> {
    const lost = await this.external?.close()
    if (lost)
      this.tellHost('warn', this.asLine(`${plural(lost, 'message')} did not reach externalLoggingUrl.`))
  }

  private write(level: LogLevel, text: string): void {
    const { secrets, diagnostics, isDeployed } = this.setup
    const message = secrets.hide(text)
    if (level === 'warn') diagnostics.warnings.add(message)
    if (level === 'error') diagnostics.errors.add(message)

    const line = isDeployed ? this.asLine(message) : message
    this.tellHost(level, line)
    this.external?.write(level, line)
  }

  private tellHost(level: LogLevel, line: string): void {
    const { config, hostLog } = this.setup
    const leastLevel = config.logLevel ?? (config.spConnDebugLoggingEnabled ? 'debug' : 'info')
    if (LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(leastLevel)) hostLog[level](line)
  }

  /** A name in a message must not be able to forge a line, or to move a terminal's cursor. */
  private asLine(message: string): string {
    return `[${TAGS[this.setup.type]}] ${message.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')}`
  }
}
