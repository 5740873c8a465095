// Runs one command for any host: ISC's runtime, the proxy server, the CLI, or a test. Commands share nothing.
import type { AxiosAdapter } from 'axios'
import { LockedError } from '../apply/lock'
import type { Config } from '../config/config'
import { refuseLeftOutInput } from '../config/left-out'
import { inspectConfig } from '../config/read-config'
import { asksForProxy, canReachIsc, checkRemoteSettings, stopsForwarding } from '../config/remote-checks'
import { SECRET_KEYS } from '../config/settings/table'
import { Connection } from '../isc/connection'
import { Mailer } from '../isc/mailer'
import { IscReader } from '../isc/reader'
import { IscWriter } from '../isc/writer'
import { withTenantNames } from '../load/tenant-names'
import { type Attributes, isRecord } from '../model/attributes'
import { FusionError, describeProblem, errorFromProblems, messageOf } from '../model/fusion-error'
import type { Log } from '../model/log'
import { RowMaker } from '../model/packed-row'
import { Secrets } from '../model/secrets'
import { forward } from '../proxy/forward'
import { checkPassword } from '../proxy/password'
import { secretsInUrl } from '../proxy/urls'
import { Diagnostics } from '../report/diagnostics'
import { raiseAlarm } from './alarm'
import { COMMANDS, type Command, type CommandType, commandFor } from './catalogue'
import { CommandLog, type Deployment } from './command-log'
import { collectGarbageEarlyIfLarge, optimiseOnlyHotCode } from './engine'
import type { Observer, ReadingRun } from './run'
import { StatusLine } from './status-line'

export interface Request {
  /** The source's `connectorAttributes`. */
  readonly config: unknown
  readonly input: unknown
  readonly log: Log
  /** Settles once the host can take more. */
  readonly send: (output: object) => void | Promise<void>
  readonly keepAlive?: () => void
  readonly signal?: AbortSignal
  readonly observer?: Observer
  /** In place of HTTP, for a tenant in this process. */
  readonly adapter?: AxiosAdapter | undefined
  /** In place of the usual one, which packs rows only once there are many. */
  readonly rows?: RowMaker
  /** Without one, as in a workspace, nothing is forwarded and no log is posted. */
  readonly deployment?: Deployment
}

interface Execution {
  readonly input: Attributes
  readonly config: Config
  readonly log: Log
  readonly secrets: Secrets
  readonly signal: AbortSignal
  readonly diagnostics: Diagnostics
}

/** Throws only a `FusionError`, with no secret in it. */
export async function execute(type: CommandType, request: Request): Promise<void> {
  const { deployment, log: hostLog, signal = new AbortController().signal } = request
  const stored = isRecord(request.config) ? request.config : {}
  const secrets = secretsIn(stored)
  const input = isRecord(request.input) ? request.input : {}
  let command: Command = COMMANDS[type]
  let commandLog: CommandLog | undefined
  let alarmed: Execution | undefined
  let keepAlives: NodeJS.Timeout | undefined

  try {
    if (deployment?.role === 'server') checkPassword(stored, deployment.password)
    const { config, errors } = inspectConfig(stored)
    const forwards = deployment?.role === 'connector' && asksForProxy(config)

    // The log and the alarm come first, so that a fault in any other setting reaches them.
    const diagnostics = new Diagnostics(Date.now)
    commandLog = new CommandLog({ type, config, hostLog, secrets, diagnostics, deployment })
    const execution = { input, config, log: commandLog.log, secrets, signal, diagnostics }
    command = commandFor(type, input, config)
    const isAggregation = command === COMMANDS['std:account:list']
    if (isAggregation && config.fusionReportOnAggregation && canReachIsc(config, errors)) alarmed = execution

    // A newer proxy server may know settings that this half does not.
    const faults = forwards ? errors.filter((error) => stopsForwarding(config, error)) : errors
    if (faults.length > 0) throw errorFromProblems('bad-config', faults)
    if (deployment) checkRemoteSettings(config, { forwards })
    refuseLeftOutInput(input)

    keepAlives = startKeepAlives(command, config, request)

    if (forwards) {
      const recipient = { ...deployment.updates, send: request.send, keepAlive: () => request.keepAlive?.() }
      await forward(
        { ...execution, recipient },
        { type: command.forwardAs ?? type, input: request.input, config: stored },
      )
    } else {
      await runHere(execution, command, request)
    }
  } catch (error) {
    const failure = failureOf(error, command, request, secrets)
    commandLog?.postFailure(failure.message)
    // A proxy server that ran the command has raised the alarm itself.
    const isTold = messageOf(error).includes(`Could not ${command.goal}. `)
    if (alarmed && !isTold && !signal.aborted && !(error instanceof LockedError))
      await raiseAlarm(alarmed, failure.message, request.adapter)
    throw failure
  } finally {
    await commandLog?.close()
    clearInterval(keepAlives)
  }
}

function secretsIn(stored: Attributes): Secrets {
  const secrets = new Secrets()
  const values = [
    ...SECRET_KEYS.map((key) => stored[key]),
    ...[stored.proxyUrl, stored.externalLoggingUrl, stored.externalTargetUrl].flatMap(secretsInUrl),
  ]

  for (const value of values.filter((each) => typeof each === 'string')) {
    secrets.add(value)
    // A proxy server may quote the request, which is JSON.
    secrets.add(JSON.stringify(value).slice(1, -1))
  }
  return secrets
}

function startKeepAlives({ keepAliveMs }: Command, config: Config, { keepAlive }: Request): NodeJS.Timeout {
  if (keepAliveMs) keepAlive?.()
  return setInterval(() => keepAlive?.(), keepAliveMs ?? config.processingWait * 1000)
}

async function runHere(execution: Execution, command: Command, request: Request): Promise<void> {
  const { input, config, log, secrets, signal, diagnostics } = execution
  const { observer = {} } = request
  for (const warning of config.warnings) log.warn(describeProblem(warning))
  if (request.deployment?.role === 'connector' && config.proxyEnabled && !config.proxyUrl)
    log.warn('proxyUrl: It is blank, so the command runs in ISC although proxyEnabled is on.')

  const connection = new Connection(config, log, signal, secrets, {
    adapter: request.adapter,
    patience: command.patience?.(config),
  })
  const reader = new IscReader(connection, config)
  const status = command.logsStatus
    ? new StatusLine(log, config.heartbeatInterval, () => connection.waitingCalls)
    : undefined
  const rows = request.rows ?? new RowMaker()
  const tools: Omit<ReadingRun, 'config'> = {
    reader,
    rows,
    mailer: new Mailer(connection, reader, config),
    log,
    signal,
    observer,
    diagnostics,
    progress(progress) {
      rows.expect(progress.total)
      optimiseOnlyHotCode()
      if (request.deployment) collectGarbageEarlyIfLarge(progress, config)
      if (status) status.progress = progress
      observer.progress?.(progress)
    },
    send: request.send,
  }

  try {
    const run = { ...tools, config: await withTenantNames(reader, config, request.config) }
    const known = new Set(config.warnings.map(describeProblem))
    for (const warning of run.config.warnings.map(describeProblem).filter((each) => !known.has(each)))
      log.warn(warning)

    await (command.writes
      ? command.handle({ ...run, writer: new IscWriter(connection, reader) }, input)
      : command.handle(run, input))
    await tools.mailer.warnIfLastFailed(log)
  } finally {
    status?.stop()
    connection.close()
  }
}

function failureOf(error: unknown, command: Command, request: Request, secrets: Secrets): FusionError {
  const { code, problems, message } =
    error instanceof FusionError ? error : new FusionError('failed', messageOf(error))
  if (code === 'failed' && error instanceof Error && !request.deployment)
    request.log.debug(secrets.hide(error.stack ?? ''))

  // A proxy server's message has the opening already.
  const opening = `Could not ${goalOf(command, request)}. `
  return new FusionError(
    code,
    secrets.hide(opening + message.replace(opening, '')),
    problems.map((problem) => ({ ...problem, message: secrets.hide(problem.message) })),
  )
}

function goalOf({ goal, subjectIn }: Command, { input }: Request): string {
  const subject = isRecord(input) ? subjectIn?.(input) : undefined
  return subject === undefined ? goal : `${goal} "${subject}"`
}
