// Where a command's messages go: to the host, to its reports, and to the customer's receiver.
import type { Config } from '../config/config'
import { isBarredAsPlainHttp, logsOnProxyServer, webUrlOf } from '../config/remote-checks'
import { type Log, type LogLevel, isAtLeast, logTo } from '../model/log'
import type { Secrets } from '../model/secrets'
import { ExternalLog, type LogCopy } from '../proxy/external-log'
import { LogFile } from '../proxy/log-file'
import type { SourceUpdates } from '../proxy/relay'
import type { Diagnostics } from '../report/diagnostics'
import { counted } from '../values/counts'
import { isoDay } from '../values/dates'
import { shorten } from '../values/text'
import type { CommandType } from './catalogue'

/** Where the connector serves a real source: in ISC, which may forward, or on a proxy server, which never does. */
export type Deployment =
  | { readonly role: 'connector'; readonly updates: SourceUpdates }
  | { readonly role: 'server'; readonly password: string; readonly logFile?: string }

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

const LONGEST_COPY = 7000

interface Setup {
  readonly type: CommandType
  readonly config: Config
  readonly hostLog: Log
  readonly secrets: Secrets
  readonly diagnostics: Diagnostics
  /** Without one, a person is watching one command, who needs no tag and no copy. */
  readonly deployment: Deployment | undefined
}

export class CommandLog {
  readonly log: Log = logTo((level, text) => this.write(level, text))
  private readonly external: LogCopy | undefined

  constructor(private readonly setup: Setup) {
    const { config } = setup
    const isBarred = !logsOnProxyServer(config) && isBarredAsPlainHttp(config, config.externalLoggingUrl)
    if (!setup.deployment || !config.externalLoggingEnabled) return

    if (isBarred)
      this.log.warn(
        `${config.storedNames.externalLoggingUrl}: The log is not posted, as it names people and would travel unencrypted. Use https://, or turn on allowPlainHttp.`,
      )
    else this.external = externalCopy(config, setup.deployment)
  }

  /** The host learns of a failure from the error itself. The receiver has only the log. */
  postFailure(message: string): void {
    this.copy('error', message)
  }

  /** One receiver gets several sources' lines, for months. */
  private copy(level: LogLevel, message: string): void {
    this.external?.write(
      level,
      this.asLine(
        `${shorten(message, LONGEST_COPY)} (${this.setup.config.cloudDisplayName || 'Fusion'}, ${isoDay(Date.now())})`,
      ),
    )
  }

  async close(): Promise<void> {
    const lost = await this.external?.close()
    if (!lost) return

    const place =
      this.external instanceof LogFile ? this.external.path : this.setup.config.storedNames.externalLoggingUrl
    this.tellHost('warn', this.asLine(`${counted(lost, 'message')} did not reach ${place}.`))
  }

  private write(level: LogLevel, text: string): void {
    const { secrets, diagnostics, deployment } = this.setup
    const message = secrets.hide(text)
    if (level === 'warn' || level === 'error') diagnostics.logged(level, message)

    const line = deployment ? this.asLine(message) : message
    this.tellHost(level, line)
    this.copy(level, message)
  }

  private tellHost(level: LogLevel, line: string): void {
    const { config, hostLog } = this.setup
    const leastLevel = config.logLevel ?? (config.spConnDebugLoggingEnabled ? 'debug' : 'info')
    if (isAtLeast(level, leastLevel)) hostLog[level](line)
  }

  /** A name in a message must not be able to forge a line, or to move a terminal's cursor. */
  private asLine(message: string): string {
    return `[${TAGS[this.setup.type]}] ${message.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, ' ')}`
  }
}

function externalCopy(config: Config, deployment: Deployment): LogCopy | undefined {
  const { baseurl, externalLoggingUrl, externalLoggingLevel } = config
  const url = webUrlOf(externalLoggingUrl)
  if (!logsOnProxyServer(config)) return url && new ExternalLog(url, externalLoggingLevel)
  return deployment.role === 'server'
    ? new LogFile(deployment.logFile, baseurl, externalLoggingLevel)
    : undefined
}
