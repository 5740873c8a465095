// What a pull does about accounts, identities and reviews.
import type { Config } from '../../config/config'
import { expressionsIn, referencesIn } from '../../config/references'
import { STATE_KEYS } from '../../config/settings/table'
import type { WireSource } from '../../isc/wire'
import { type Attributes, isTrue } from '../../model/attributes'
import { FusionError, errorFromProblems } from '../../model/fusion-error'
import { IDENTITIES } from '../../model/schema'
import type { Watcher } from '../../offline/audience'
import { openInstances } from '../../sandbox/reviews'
import type { Tenant } from '../../sandbox/tenant'
import { peopleIn } from '../../store/people'
import { hasState } from '../../store/state'
import { didYouMean } from '../../values/nearest'
import { distinct } from '../../values/order'
import { shorten } from '../../values/text'
import type { Remote } from './connect'
import { download } from './download'
import { type PulledFiles, editedFiles, pulledFiles } from './pulled-folder'
import { namesOnlyTables, pulledSourcesIn, tableSourcesIn } from './pulled-layout'
import { sandboxCopyOf } from './pulled-state'
import { readRecord } from './record'
import { type Target, inspectOffline } from './target'

export interface RowCounts {
  /** Accounts, by source. */
  readonly counts: Readonly<Record<string, number>>
  readonly identities: number
  readonly people: number
  readonly reviews: number
}

interface Pulling {
  readonly remote: Remote
  readonly target: Target
  readonly directory: string
  /** The workspace's config. */
  readonly written: Attributes
}

const LONGEST_LIST = 300

export function refuseToLoseWork(directory: string, written: Attributes): void {
  const { data } = readRecord(directory)
  if (!data && (hasState(directory) || namesOnlyTables(written.workspace))) {
    throw new FusionError(
      'refused',
      'This workspace runs on files of your own, and a pull would replace its people and their ids. Pull into a new folder with -C, or add --config-only, or --force.',
    )
  }

  const message =
    'This was edited since the pull. Delete it to have it pulled anew, or add --force, which drops your edits to the config too.'
  const edited = editedFiles(directory, data?.digests ?? {}).map((file) => ({ file, message }))
  if (edited.length > 0) throw errorFromProblems('refused', edited)
}

/** Saving the files and the sandbox is left to the caller. */
export async function pullRows(
  pulling: Pulling,
  watcher: Watcher,
): Promise<{ files: PulledFiles; tenant: Tenant; counts: RowCounts }> {
  const { remote, target, directory, written } = pulling
  if (isTrue(target.stored[STATE_KEYS.lock]))
    watcher.warn({
      message: 'An aggregation holds the lock, so the rows may not fit together. Pull again after it.',
    })

  // Both count, so that a card added to the file brings its source with the next pull.
  const { config } = inspectOffline(target.settings)
  const configs = [config, inspectOffline(written).config]
  const downloaded = await download(remote, target, {
    config,
    transforms: configs.flatMap(expressionsIn).some(({ lacks }) => lacks?.has('transforms')),
    sources: sourcesToPull(pulling, configs, watcher),
    queries: configs
      .filter((each) => each.includeIdentities)
      .flatMap((each) => (each.matchesEveryIdentity ? '*' : each.identityScopeQuery || [])),
  })

  watcher.signal?.throwIfAborted()
  const files = pulledFiles(directory, downloaded)
  const tenant = await sandboxCopyOf({ target, config, download: downloaded, files })
  warnOfStaleSchema(tenant, watcher)

  const counts = {
    counts: Object.fromEntries(files.feeds.map(({ name, rows }) => [name, rows.length])),
    identities: files.identities.length,
    people: peopleIn(tenant).length,
    reviews: distinct(openInstances(tenant).map(({ formInput }) => formInput.account)).length,
  }
  return { files, tenant, counts }
}

function sourcesToPull(
  { target, written }: Pulling,
  configs: readonly Config[],
  { warn }: Watcher,
): WireSource[] {
  const named = configs.flatMap((config) => [
    ...config.sources.map(({ name }) => name),
    ...referencesIn(config).map(({ source }) => source),
  ])
  const elsewhere = [IDENTITIES, target.name, ...tableSourcesIn(written.workspace)]
  const names = distinct([...named, ...pulledSourcesIn(written.workspace)])
  const sources = new Map(target.allSources.map((source) => [source.name, source]))

  return names
    .filter((name) => !elsewhere.includes(name))
    .flatMap((name) => {
      if (!sources.has(name)) {
        const hint = didYouMean(name, sources.keys())
        warn({ message: `${target.origin} has no source named "${name}", so it was not pulled.${hint}` })
      }
      return sources.get(name) ?? []
    })
}

function warnOfStaleSchema({ fusion }: Tenant, { warn }: Watcher): void {
  const known = new Set(fusion.schema.attributes.map(({ name }) => name.toLowerCase()))
  const missing = fusion.pulled?.discovered.filter(({ name }) => !known.has(name.toLowerCase())) ?? []
  if (missing.length === 0) return

  const names = shorten(missing.map(({ name }) => name).join(', '), LONGEST_LIST)
  warn({
    message: `The source's schema lacks ${names}, and so does this copy. To get them, discover the schema in ISC, and pull again.`,
  })
}
