// Reads all that an aggregation of a Fusion source would read, before any filter. It changes nothing.
import type { Config } from '../../config/config'
import { quote } from '../../isc/quote'
import type { WireAccountRow, WireIdentity, WireSchema, WireSource, WireTransform } from '../../isc/wire'
import { correlatedIdentity } from '../../load/accounts'
import { loadForms } from '../../load/forms'
import { loadOwnerIds } from '../../load/identities'
import type { Loading } from '../../load/loading'
import { loadWireSchema } from '../../load/schemas'
import { fusionSourceFrom } from '../../load/sources'
import type { StoredForm } from '../../model/forms'
import { candidatesOn } from '../../review/answer'
import { identityIdFor } from '../../sandbox/tenant'
import { REVIEWER_NAME } from '../../store/people'
import { counted } from '../../values/counts'
import { distinct } from '../../values/order'
import type { Remote } from './connect'
import { type Target, managedSourcesIn } from './target'

export interface DownloadedSource {
  readonly source: WireSource
  readonly schema: WireSchema
  readonly accounts: readonly WireAccountRow[]
}

export type DownloadedIdentity = WireIdentity & { foundBy: Record<string, boolean> }

export interface Download {
  readonly fusion: DownloadedSource
  readonly sources: readonly DownloadedSource[]
  readonly identities: readonly DownloadedIdentity[]
  readonly forms: readonly StoredForm[]
  /** The owner comes first. */
  readonly ownerIds: string[]
  readonly transforms: readonly WireTransform[] | undefined
}

export interface Wanted {
  /** The tenant's own. */
  readonly config: Config
  readonly sources: readonly WireSource[]
  /** Searches whose answers the sandbox should know. */
  readonly queries: readonly string[]
  /** They need a scope of their own, which most tokens can do without. */
  readonly transforms: boolean
}

const EVERYONE = '*'

export async function download(remote: Remote, target: Target, wanted: Wanted): Promise<Download> {
  const loading = remote.loading(wanted.config)

  // The people come before their accounts. One who appears in between would otherwise seem to have lost theirs.
  const fusion = await downloadSource(loading, target.source)
  const forms = await loadForms(loading, {
    fusionSource: target.source,
    sources: managedSourcesIn(target, wanted.config),
  })
  const sources: DownloadedSource[] = []
  for (const source of wanted.sources) sources.push(await downloadSource(loading, source))
  const ownerIds = await loadOwnerIds(remote, await fusionSourceFrom(remote.reader, target.source))

  const referredTo = [
    ...ownerIds,
    ...[fusion, ...sources].flatMap(({ accounts }) => accounts.map(correlatedIdentity)),
    ...forms.flatMap(({ instances }) => instances.flatMap((each) => [each.recipient, ...candidatesOn(each)])),
  ].filter((id) => id !== undefined)
  const identities = await downloadIdentities(loading, wanted.queries, referredTo)
  const transforms = wanted.transforms ? await remote.reader.transforms() : undefined
  return { fusion, sources, identities, forms, ownerIds, transforms }
}

async function downloadSource(
  { reader, log, progress }: Loading,
  source: WireSource,
): Promise<DownloadedSource> {
  const schema = await loadWireSchema(reader, source)
  const rows = await reader.accounts(`sourceId eq ${quote(source.id)}`, {
    what: `the accounts of "${source.name}"`,
    keep: (page) => page,
    onProgress: (done, total) => progress({ task: `Reading ${source.name}`, done, total }),
  })

  const accounts = rows.filter(({ nativeIdentity }) => nativeIdentity?.trim())
  const leftOut = rows.length - accounts.length
  if (leftOut > 0)
    log.warn(`Source "${source.name}": left out ${counted(leftOut, 'account')} with no native id.`)
  return { source, schema, accounts }
}

/** Everyone, and not only those in scope: the next config may have another scope. */
async function downloadIdentities(
  { reader, progress }: Loading,
  queries: readonly string[],
  referredTo: readonly string[],
): Promise<DownloadedIdentity[]> {
  const rows = new Map<string, WireIdentity>()
  const answers = new Map<string, Set<string>>()

  for (const query of distinct([EVERYONE, ...queries])) {
    const found = await reader.searchIdentities(query, {
      what: 'the identities',
      keep: (page) => page,
      onProgress: (done, total) => progress({ task: 'Reading identities', done, total }),
    })
    for (const row of found) rows.set(row.id, row)
    answers.set(query, new Set(found.map(({ id }) => id)))
  }

  // Search lags behind the accounts.
  const missed = distinct(referredTo).filter((id) => !rows.has(id))
  for (const row of await reader.identities(missed)) rows.set(row.id, row)

  // The tenant may be `fusion sandbox`, whose reviewer every workspace has anyway.
  rows.delete(identityIdFor(REVIEWER_NAME))

  return [...rows.values()].map((row) => ({
    ...row,
    name: row.name || row.id,
    foundBy: Object.fromEntries([...answers].map(([query, ids]) => [query, ids.has(row.id)])),
  }))
}
