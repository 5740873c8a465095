// The way from a workspace to a real tenant. The credentials come from the environment, and are never stored.
import type { Config } from '../../config/config'
import { readConfig } from '../../config/read-config'
import { isLoopback, travelsInClear, webUrlOf } from '../../config/remote-checks'
import { Connection, type Patience } from '../../isc/connection'
import { IscReader } from '../../isc/reader'
import { IscWriter } from '../../isc/writer'
import type { Loading } from '../../load/loading'
import { FusionError, errorFromProblems, messageOf } from '../../model/fusion-error'
import { logTo } from '../../model/log'
import { RowMaker } from '../../model/packed-row'
import { Secrets } from '../../model/secrets'
import type { Watcher } from '../../offline/audience'

export type Environment = Readonly<Record<string, string | undefined>>

export interface Remote {
  /** Tells one tenant from another. */
  readonly origin: string
  readonly clientId: string
  readonly connection: Connection
  readonly reader: IscReader
  /** For the connector's own loaders, under a config of the caller's. */
  loading(config: Config): Loading
}

export interface WritableRemote extends Remote {
  readonly writer: IscWriter
}

/** As SailPoint's CLI names them. */
const VARIABLES = { baseurl: 'SAIL_BASE_URL', clientId: 'SAIL_CLIENT_ID', clientSecret: 'SAIL_CLIENT_SECRET' }

/** Someone is waiting, so a tenant that is down must fail in seconds. An aggregation may share the token. */
const PATIENCE = { maxRetries: 4, retryDelay: 500, requestsPerSecond: 8, provisioningTimeout: 120 }
/** What listens on loopback is not ISC, and has no rate limit. */
const FOR_A_STAND_IN = { requestsPerSecond: 1000 }

/** Throws only a `FusionError`, with no secret in it. */
export async function withRemote<Result>(
  environment: Environment,
  watcher: Watcher,
  work: (remote: WritableRemote) => Promise<Result>,
  patience?: Patience,
): Promise<Result> {
  const config = connectionFrom(environment)
  const secrets = new Secrets()
  secrets.add(config.clientSecret)

  const log = logTo((level, message) => watcher.log[level](inOurWords(secrets.hide(message))))
  const connection = new Connection(config, log, watcher.signal ?? new AbortController().signal, secrets, {
    patience,
  })
  const reader = new IscReader(connection, config)
  const progress: Loading['progress'] = (each) => watcher.progress?.(each)

  try {
    return await work({
      origin: config.baseurl,
      clientId: config.clientId,
      connection,
      reader,
      writer: new IscWriter(connection, reader),
      loading: (itsConfig) => ({ reader, rows: new RowMaker(), config: itsConfig, log, progress }),
    })
  } catch (error) {
    const { code, problems } =
      error instanceof FusionError ? error : new FusionError('failed', messageOf(error))
    const reworded = (message: string) =>
      code === 'isc' || code === 'incomplete-read' ? inOurWords(message) : message
    throw errorFromProblems(
      code,
      problems.map((problem) => ({ ...problem, message: reworded(secrets.hide(problem.message)) })),
    )
  } finally {
    connection.close()
  }
}

function connectionFrom(environment: Environment): Config {
  const read = (name: string) => environment[name]?.trim() ?? ''
  const problems = Object.values(VARIABLES)
    .filter((key) => !read(key))
    .map((key) => ({ key, message: 'Set this variable. See docs/tenant.md.' }))
  if (problems.length > 0) throw errorFromProblems('bad-input', problems)

  const url = webUrlOf(read(VARIABLES.baseurl))
  if (!url || travelsInClear(url)) {
    const message = "This must be your tenant's API, with https://, such as https://acme.api.identitynow.com."
    throw errorFromProblems('bad-input', [{ key: VARIABLES.baseurl, message }])
  }

  return readConfig({
    ...PATIENCE,
    ...(isLoopback(url.hostname) ? FOR_A_STAND_IN : {}),
    baseurl: url.origin,
    clientId: read(VARIABLES.clientId),
    clientSecret: read(VARIABLES.clientSecret),
    spConnectorInstanceId: 'none',
  })
}

/** The connector's advice names its settings, which here are variables. */
export function inOurWords(message: string): string {
  return Object.entries(VARIABLES).reduce((text, [key, variable]) => text.replaceAll(key, variable), message)
}
