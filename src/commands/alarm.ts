// Tells the source's owners that an aggregation failed, which nobody is watching at night.
import type { AxiosAdapter } from 'axios'
import { addressesOf, sendReport } from '../apply/emails'
import type { Config } from '../config/config'
import { Connection, SOMEONE_IS_WATCHING } from '../isc/connection'
import { Mailer } from '../isc/mailer'
import { IscReader } from '../isc/reader'
import { identitiesById, loadOwnerIds } from '../load/identities'
import { findOwnSource, fusionSourceFrom } from '../load/sources'
import { messageOf } from '../model/fusion-error'
import type { Log } from '../model/log'
import { RowMaker } from '../model/packed-row'
import type { Secrets } from '../model/secrets'
import { alarmEmail } from '../report/email/alarm'

interface Alarming {
  readonly config: Config
  readonly log: Log
  readonly secrets: Secrets
  readonly signal: AbortSignal
}

/** It has a connection of its own, which gives up soon: ISC may be the cause. It never throws. */
export async function raiseAlarm(
  { config, log, secrets, signal }: Alarming,
  failure: string,
  adapter?: AxiosAdapter,
): Promise<void> {
  const connection = new Connection(config, log, signal, secrets, { adapter, patience: SOMEONE_IS_WATCHING })
  const reader = new IscReader(connection, config)
  const run = {
    reader,
    config,
    log,
    signal,
    rows: new RowMaker(),
    progress() {},
    mailer: new Mailer(connection, reader, config),
  }

  try {
    const source = await fusionSourceFrom(reader, findOwnSource(await reader.sources(), config))
    const owners = await loadOwnerIds(run, source)
    const identities = new Map((await identitiesById(run, owners)).map((identity) => [identity.id, identity]))
    await sendReport(
      run,
      source,
      [...addressesOf(run, identities, owners).values()],
      alarmEmail(config, source, failure),
    )
    await run.mailer.warnIfLastFailed(log)
  } catch (error) {
    log.warn(`Nobody was emailed about the failure. ${messageOf(error)}`)
  } finally {
    connection.close()
  }
}
