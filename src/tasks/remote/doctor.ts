// `fusion doctor`, without the terminal. It tries on a tenant what the connector assumes of ISC.
import { inspectConfig } from '../../config/read-config'
import { SOMEONE_IS_WATCHING } from '../../isc/connection'
import type { WireSource } from '../../isc/wire'
import { describeProblem, messageOf } from '../../model/fusion-error'
import { logTo } from '../../model/log'
import type { Watcher } from '../../offline/audience'
import { counted } from '../../values/counts'
import { offlineConfig } from '../../workspace/offline-config'
import { type Environment, type WritableRemote, withRemote } from './connect'
import {
  type Diagnosis,
  type Examined,
  type Verdict,
  diagnose,
  fails,
  holds,
  notTried,
  verdictOnError,
} from './diagnosis'
import { CHECKS } from './doctor-checks'
import { checkScopes } from './doctor-scopes'
import { type Answering, TRIAL_CHECKS, tryReview } from './doctor-trial'
import { runsFusion } from './target'

export interface DoctorOptions {
  readonly source?: string
  /** Without it, nothing is written. It is called first, and throws if the user declines. */
  readonly write?: () => Promise<Answering>
}

export function doctor(
  options: DoctorOptions,
  environment: Environment,
  watcher: Watcher,
): Promise<Diagnosis[]> {
  // A warning would put the tenant's names in the JSON, and each has a check of its own.
  const quiet = { signal: watcher.signal, warn: () => {}, log: logTo(() => {}) }
  return withRemote(
    environment,
    quiet,
    async (remote) => {
      const diagnoses = await examine(options, remote)
      watcher.signal?.throwIfAborted()
      return diagnoses
    },
    SOMEONE_IS_WATCHING,
  )
}

async function examine(options: DoctorOptions, remote: WritableRemote): Promise<Diagnosis[]> {
  const diagnoses: Diagnosis[] = []
  const note = (check: string, verdict: Verdict) => diagnoses.push({ check, ...verdict })
  const ending = (checks: readonly string[], why: string) => [
    ...diagnoses,
    ...checks.map((check) => ({ check, ...notTried(why) })),
  ]
  const later = ['scopes', ...Object.keys(CHECKS), ...TRIAL_CHECKS]

  const all = await remote.reader.sources().catch((error: unknown) => {
    note(
      'connection',
      verdictOnError(error, 'Check the three SAIL_ variables, and that the token may read sources.'),
    )
  })
  if (!all) return ending(['source', 'settings', ...later], 'There is no connection.')
  note('connection', holds('The token is accepted, and lists the sources.'))

  const fusionSources = all.filter(runsFusion)
  const [found, other] = fusionSources.filter(({ name }) => name === (options.source ?? name))
  if (!found || other) {
    const says = `The tenant has ${counted(fusionSources.length, 'Fusion source')}. Name one with --source.`
    note('source', fails(says, fusionSources.map(({ name }) => name).join(', ')))
    return ending(['settings', ...later], 'There is no source.')
  }
  note('source', holds('The Fusion source is found.'))

  const { verdict, ...settings } = readSettings(found, all)
  note('settings', verdict)
  if (!settings.config) return ending(later, 'The settings cannot be read.')

  const token = await remote.connection.tokens.lastingUntil(Date.now())
  const examined: Examined = {
    remote,
    token,
    source: found,
    config: settings.config,
    managed: settings.managed,
  }
  diagnoses.push(...(await checkScopes(examined)))
  for (const [check, work] of Object.entries(CHECKS))
    diagnoses.push(await diagnose(check, () => work(examined)))

  if (!options.write) return ending(TRIAL_CHECKS, 'It needs --write.')
  return [...diagnoses, ...(await tryReview(examined, await options.write()))]
}

function readSettings({ owner, connectorAttributes: stored = {} }: WireSource, all: readonly WireSource[]) {
  try {
    // ISC shows no secret, so the connection's keys are made up.
    const { config, errors } = inspectConfig({ ...offlineConfig(stored), enableQueue: stored.enableQueue })
    const managed = all.filter(({ name }) => config.sources.some((card) => card.name === name))
    const problems = [
      ...errors,
      ...config.sources
        .filter((card) => !managed.some(({ name }) => name === card.name))
        .map(({ at, name }) => ({ key: `${at}.name`, message: `ISC has no source named "${name}".` })),
      ...(owner?.id ? [] : [{ key: 'owner', message: 'The source has none.' }]),
    ]
    const keys = problems.map(({ key }) => key).join(', ')
    const verdict =
      problems.length > 0
        ? fails(`Mend these on the source: ${keys}.`, problems.map(describeProblem).join(' '))
        : holds('They can be read, and each managed source exists.')
    return { verdict, config, managed }
  } catch (error) {
    return {
      verdict: fails('They are of another connector. See docs/migrating-from-1x.md.', messageOf(error)),
      managed: [],
    }
  }
}
