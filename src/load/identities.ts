import { quote } from '../isc/quote'
import { type WireIdentity, lastChangeOf } from '../isc/wire'
import type { Identity } from '../model/accounts'
import { textIn } from '../model/attributes'
import type { IdentityId } from '../model/ids'
import type { RowMaker } from '../model/packed-row'
import type { FusionSource, NamedIdentity } from '../plan/snapshot'
import { forEachAtOnce, inChunks } from '../values/concurrency'
import { distinct } from '../values/order'
import type { Loading } from './loading'

/** ISC allows about 800. */
const TERMS_PER_SEARCH = 500

/** Protected identities too, which get no baseline. */
export async function searchScope({ reader, rows, config, progress }: Loading): Promise<Identity[]> {
  if (!config.includeIdentities || !config.identityScopeQuery) return []

  return reader.searchIdentities(config.identityScopeQuery, {
    what: 'the identities in scope',
    keep: (page) => page.map((row) => identityFrom(rows, row)),
    onProgress: (done, total) => progress({ task: 'Reading identities', done, total }),
  })
}

export function identitiesNamed(loading: Loading, names: readonly string[]): Promise<Identity[]> {
  return searchBy(loading, 'name.exact', names)
}

/** Those with one of the names in any letter case, and perhaps more: search goes by words. With no names, everyone. */
export async function findIdentityNames(
  loading: Loading,
  names?: readonly string[],
): Promise<NamedIdentity[]> {
  const nameOf = ({ id, name }: WireIdentity) => ({ id: id as IdentityId, name: name ?? id })
  return search(loading, names ? queriesFor('name', names) : ['*'], nameOf)
}

/** Search lags, so what it misses is asked for by id. Only an identity that is missing then is gone. */
export async function identitiesById(loading: Loading, ids: readonly IdentityId[]): Promise<Identity[]> {
  const identities = await searchBy(loading, 'id', ids)
  const found = new Set(identities.map(({ id }) => id))
  const missed = distinct(ids).filter((id) => !found.has(id))

  await forEachAtOnce(missed, loading.config.maxConcurrentRequests, async (id) => {
    const row = await loading.reader.identity(id)
    if (row) identities.push(identityFrom(loading.rows, row))
  })
  return identities
}

export async function loadOwnerIds(
  { reader }: Loading,
  { ownerId, governanceGroupId }: FusionSource,
): Promise<IdentityId[]> {
  const members = governanceGroupId ? await reader.groupMemberIds(governanceGroupId) : []
  return distinct([ownerId, ...(members as IdentityId[])])
}

function searchBy(loading: Loading, field: string, values: readonly string[]): Promise<Identity[]> {
  return search(loading, queriesFor(field, values), (row) => identityFrom(loading.rows, row))
}

function queriesFor(field: string, values: readonly string[]): string[] {
  return inChunks(distinct(values), TERMS_PER_SEARCH).map((chunk) =>
    chunk.map((value) => `${field}:${quote(value)}`).join(' OR '),
  )
}

async function search<Kept>(
  { reader, config }: Loading,
  queries: readonly string[],
  keep: (row: WireIdentity) => Kept,
): Promise<Kept[]> {
  const found: Kept[][] = []
  await forEachAtOnce(queries, config.parallelBatchSize, async (query) => {
    found.push(
      await reader.searchIdentities(query, { what: 'the identities', keep: (page) => page.map(keep) }),
    )
  })
  return found.flat()
}

function identityFrom(rows: RowMaker, row: WireIdentity): Identity {
  const attributes = row.attributes ?? {}
  const name = row.name ?? row.id
  const fields = {
    id: row.id as IdentityId,
    name,
    displayName: textIn(attributes, 'displayName') ?? row.displayName ?? name,
    disabled: row.disabled ?? row.identityStatus === 'DISABLED',
    isProtected: row.protected === true,
    managerId: (row.manager ?? row.managerRef)?.id as IdentityId | undefined,
    modified: lastChangeOf(row),
  }
  return rows.make(fields, attributes)
}
