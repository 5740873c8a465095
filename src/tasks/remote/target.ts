// The Fusion source that a pull or a push is about.
import type { Config } from '../../config/config'
import { inspectConfig } from '../../config/read-config'
import type { WireSource } from '../../isc/wire'
import { isFusionSource } from '../../load/sources'
import type { ManagedSource } from '../../model/accounts'
import { type Attributes, hasValue } from '../../model/attributes'
import { FusionError, type Problem } from '../../model/fusion-error'
import { didYouMean } from '../../values/nearest'
import { offlineConfig } from '../../workspace/offline-config'
import type { Remote } from './connect'
import { portableSettings } from './portable-settings'
import { type Address, readRecord } from './record'

export interface Target extends Address {
  readonly name: string
  readonly source: WireSource
  /** All of `connectorAttributes`, secrets and state included. */
  readonly stored: Attributes
  /** Those that a config file holds. */
  readonly settings: Attributes
  readonly allSources: readonly WireSource[]
}

/** With no name, it is the one source of this tenant that the workspace knows. */
export async function findTarget(
  { origin, reader }: Remote,
  directory: string,
  name?: string,
): Promise<Target> {
  const allSources = await reader.sources()
  const fusionSources = allSources.filter(runsFusion)
  const choice =
    fusionSources.length > 0
      ? `Its Fusion sources are ${fusionSources.map((each) => `"${each.name}"`).join(', ')}.`
      : "It lists no Fusion source. Check that the token is an administrator's."

  const knownIds = readRecord(directory).sources.flatMap((each) => (each.origin === origin ? each.id : []))
  const fitting = allSources.filter((each) =>
    name === undefined ? knownIds.includes(each.id) : each.name === name,
  )
  const [found] = fitting

  if (name === undefined && fitting.length !== 1)
    throw new FusionError('bad-input', `Name a source of ${origin} with --source. ${choice}`)
  if (!found) {
    const hint = didYouMean(
      name ?? '',
      fusionSources.map((each) => each.name),
    )
    throw new FusionError('bad-input', `${origin} has no source named "${name}".${hint || ` ${choice}`}`)
  }
  if (!runsFusion(found))
    throw new FusionError('bad-input', `"${found.name}" in ${origin} is no Fusion source. ${choice}`)

  return reread({ reader }, { origin, id: found.id, allSources })
}

export async function reread(
  { reader }: Pick<Remote, 'reader'>,
  { origin, id, allSources }: Pick<Target, 'origin' | 'id' | 'allSources'>,
): Promise<Target> {
  const source = await reader.source(id)
  const stored = source.connectorAttributes ?? {}
  const settings = portableSettings(stored)
  // Throws for a source of 1.x, which is another connector.
  inspectOffline(settings)
  return { origin, id, name: source.name, source, stored, settings, allSources }
}

export function describeTarget({ name, origin }: Pick<Target, 'name' | 'origin'>): string {
  return `"${name}" in ${origin}`
}

export function inspectOffline(settings: Attributes): { config: Config; errors: Problem[] } {
  return inspectConfig(offlineConfig(settings))
}

/** Those of the config's sources that the tenant has. */
export function managedSourcesIn({ allSources }: Target, config: Config): ManagedSource[] {
  return config.sources.flatMap(({ name }, rank) => {
    const source = allSources.find((each) => each.name === name)
    return source ? [{ id: source.id, name, rank, isFusion: isFusionSource(source) }] : []
  })
}

/** A connector can be uploaded under any name, so its settings count too. */
export function runsFusion(source: WireSource): boolean {
  const { spConnectorInstanceId, sources, attributeMerge } = source.connectorAttributes ?? {}
  return isFusionSource(source) || [spConnectorInstanceId, sources, attributeMerge].every(hasValue)
}
