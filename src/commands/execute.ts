// Runs one command for any host: ISC's runtime, the CLI, or a test. Commands share nothing.
import { type Config, readConfig } from '../config/config'
import { SECRET_KEYS } from '../config/settings/table'
import { Connection } from '../isc/connection'
import { Mailer } from '../isc/mailer'
import { IscReader } from '../isc/reader'
import { IscWriter } from '../isc/writer'
import { isRecord } from '../model/attributes'
import { FusionError, describeProblem, messageOf } from '../model/fusion-error'
import { LOG_LEVELS, type Log, logTo } from '../model/log'
import { Secrets } from '../model/secrets'
import { Diagnostics } from '../report/diagnostics'
import { COMMANDS, type Command, type CommandType } from './catalogue'
import type { Observer, ReadingRun } from './run'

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
}

/** Throws only a `FusionError`, with no secret in it. */
export async function execute(type: CommandType, request: Request): Promise<void> {
  const command: Command = COMMANDS[type]
  const secrets = new Secrets()
  for (const key of SECRET_KEYS) secrets.add(isRecord(request.config) && request.config[key])

  try {
    await executeWith(readConfig(request.config), command, request, secrets)
  } catch (error) {
    const { code, problems } =
      error instanceof FusionError ? error : new FusionError('failed', messageOf(error))
    if (code === 'failed' && error instanceof Error) request.log.debug(secrets.hide(error.stack ?? ''))

    const hidden = problems.map((problem) => ({ ...problem, message: secrets.hide(problem.message) }))
    throw new FusionError(
      code,
      secrets.hide(`Could not ${goalOf(command, request)}. ${messageOf(error)}`),
      hidden,
    )
  }
}

function goalOf({ goal, subjectIn }: Command, { input }: Request): string {
  const subject = isRecord(input) ? subjectIn?.(input) : undefined
  return subject === undefined ? goal : `${goal} "${subject}"`
}

async function executeWith(
  config: Config,
  command: Command,
  request: Request,
  secrets: Secrets,
): Promise<void> {
  const { keepAlive, observer = {}, signal = new AbortController().signal } = request
  const diagnostics = new Diagnostics(Date.now)
  const log = commandLog(request.log, config, diagnostics, secrets)
  for (const warning of config.warnings) log.warn(describeProblem(warning))

  const connection = new Connection(config, log, signal, secrets)
  const reader = new IscReader(connection, config)
  const input = isRecord(request.input) ? request.input : {}
  const run: ReadingRun = {
    config,
    reader,
    mailer: new Mailer(connection, reader, config),
    log,
    signal,
    observer,
    diagnostics,
    progress: (progress) => observer.progress?.(progress),
    send: async (output) => request.send(output),
  }

  if (command.keepAliveMs) keepAlive?.()
  const timer = setInterval(() => keepAlive?.(), command.keepAliveMs ?? config.processingWait * 1000)
  try {
    await (command.writes
      ? command.handle({ ...run, writer: new IscWriter(connection, reader) }, input)
      : command.handle(run, input))
  } finally {
    clearInterval(timer)
    connection.close()
  }
}

function commandLog(hostLog: Log, config: Config, diagnostics: Diagnostics, secrets: Secrets): Log {
  const threshold = LOG_LEVELS.indexOf(
    config.logLevel ?? (config.spConnDebugLoggingEnabled ? 'debug' : 'info'),
  )

  return logTo((level, text) => {
    const message = secrets.hide(text)
    if (level === 'warn') diagnostics.warnings.add(message)
    if (level === 'error') diagnostics.errors.add(message)
    if (LOG_LEVELS.indexOf(level) <= threshold) hostLog[level](message)
  })
}
